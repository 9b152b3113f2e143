#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

struct Guided {
  static constexpr bool yields_to_joint_planner = true;
  GuidedOptions guided;
  // Unset by default, which keeps it out of the identity of trials that were stored without it.
  std::optional<int> batch;

  void declare(OptionSet& options) {
    declare_min_gain(options, guided);
    options.number("batch", batch, between(1, 100'000),
                   "The most points in one call to the field. By default 1. Try 32 if a call costs "
                   "far more than a point, as for a network.");
  }

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& /*random*/) const {
    grow_guided(builder, {.min_gain = guided.min_gain, .batch = batch.value_or(1)});
  }
};

}  // namespace

void declare_min_gain(OptionSet& options, GuidedOptions& guided) {
  options.number("min_gain", guided.min_gain, between(0, 1),
                 "Once there is a path, a bend gets a bubble if that may save more than this "
                 "share of its length. 1 keeps the first path.");
}

std::shared_ptr<Sampler> make_guided_sampler() { return make_sampler<Guided>(); }

}  // namespace bubblecover
