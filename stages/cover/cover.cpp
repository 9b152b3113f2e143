#include "bubblecover/stages/cover/cover.hpp"

#include "bubblecover/cover/brm.hpp"
#include "bubblecover/cover/ebg.hpp"
#include "bubblecover/cover/rbg.hpp"
#include "bubblecover/stages/cover/guided.hpp"
#include "bubblecover/stages/cover/reusable.hpp"
#include "bubblecover/stages/options/budget.hpp"

namespace bubblecover {
namespace {

struct Brm {
  static constexpr bool passes_through_budgets = true;

  void declare(OptionSet& /*options*/) {}

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& random) const {
    grow_brm(builder, random);
  }
};

struct Rbg {
  static constexpr bool passes_through_budgets = true;
  RbgOptions rbg;

  void declare(OptionSet& options) {
    options.number("inflation", rbg.inflation, between(0, 100),
                   "Samples come from the bounds, grown on each side by this share of their size.");
    options.number("max_retries", rbg.max_retries, at_least(1),
                   "Gives up after this many samples in a row inside the cover.");
  }

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& random) const {
    grow_rbg(builder, rbg, random);
  }
};

struct Ebg {
  static constexpr bool passes_through_budgets = true;
  EbgOptions ebg;

  void declare(OptionSet& options) {
    options.number("directions", ebg.directions, between(1, 10'000),
                   "New centres per bubble, in all. By default 8 in 2D and 16 in 3D.");
    options.enumeration("spread", ebg.spread, {"even", "fixed", "random"},
                        "`even` spreads the directions evenly and turns them at random for each "
                        "bubble, `fixed` does not turn them, `random` draws each on its own.");
    options.number("overlap", ebg.overlap, between(0, 1),
                   "Drops a candidate whose centre is deeper in the cover than this share of its "
                   "radius.");
  }

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& random) const {
    grow_ebg(builder, ebg, random);
  }
};

}  // namespace

Registry<Sampler>& samplers() {
  static Registry<Sampler> registry = [] {
    Registry<Sampler> built_in;
    built_in.add("brm", make_sampler<Brm>, "The bubble roadmap: uniform samples.", "");
    built_in.add("rbg", make_sampler<Rbg>, "The rapidly exploring bubble graph.", "");
    built_in.add("ebg", make_sampler<Ebg>, "The expansive bubble graph: largest first.", "");
    built_in.add("guided", make_guided_sampler, "Heads for the goal, then shortens its path.", "");
    built_in.add("reusable", make_reusable_sampler, "One cover for all queries on a field.", "");
    return built_in;
  }();
  return registry;
}

void CoverStage::declare(OptionSet& options) {
  samplers().declare(options, type, sampler, "The sampler.");
  options.number("min_radius", min_radius, at_least(0),
                 "Keeps only bubbles larger than this, in metres, and the start's and the goal's. "
                 "For a `robot` it is in radians, and 0.002 by default.");
  declare_budget(options, budget);
  options.number("max_bubbles", budget.max_bubbles, at_least(2), "Limit on bubbles.");
}

}  // namespace bubblecover
