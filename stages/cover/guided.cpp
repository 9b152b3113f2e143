#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

struct Guided {
  GuidedOptions guided;

  void declare(OptionSet& options) { declare_min_gain(options, guided); }

  template <int Dim>
  void grow(CoverBuilder<Dim>& builder, Random& /*random*/) const {
    grow_guided(builder, guided);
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
