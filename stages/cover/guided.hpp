#pragma once

#include "bubblecover/cover/guided.hpp"
#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

std::shared_ptr<Sampler> make_guided_sampler();

/// Empty for any other sampler than `guided`.
std::optional<GuidedOptions> guided_options_of(const Sampler& sampler);

void declare_min_gain(OptionSet& options, GuidedOptions& guided);

}  // namespace bubblecover
