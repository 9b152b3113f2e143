#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

class Guided final : public Sampler {
 public:
  void declare(OptionSet& options) override {
    declare_min_gain(options, options_);
    options.number("batch", batch_, between(1, 100'000),
                   "The most points in one call to the field. By default 1. Try 32 if a call costs "
                   "far more than a point, as for a network.");
  }

  GuidedOptions options() const { return {options_.min_gain, batch_.value_or(1)}; }

  void grow(CoverBuilder<2>& builder, Random& /*random*/) const override {
    grow_guided(builder, options());
  }
  void grow(CoverBuilder<3>& builder, Random& /*random*/) const override {
    grow_guided(builder, options());
  }
  void grow(CoverBuilder<any_dimension>& builder, Random& /*random*/) const override {
    grow_guided(builder, options());
  }

 private:
  GuidedOptions options_;
  // Unset by default, which keeps it out of the identity of trials that were stored without it.
  std::optional<int> batch_;
};

}  // namespace

void declare_min_gain(OptionSet& options, GuidedOptions& guided) {
  options.number("min_gain", guided.min_gain, between(0, 1),
                 "Once there is a path, a bend gets a bubble if that may save more than this "
                 "share of its length. 1 keeps the first path.");
}

std::shared_ptr<Sampler> make_guided_sampler() { return std::make_shared<Guided>(); }

std::optional<GuidedOptions> guided_options_of(const Sampler& sampler) {
  const auto* guided = dynamic_cast<const Guided*>(&sampler);
  return guided != nullptr ? std::optional(guided->options()) : std::nullopt;
}

}  // namespace bubblecover
