#pragma once

#include "bubblecover/cover/guided.hpp"
#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

std::shared_ptr<Sampler> make_guided_sampler();

void declare_min_gain(OptionSet& options, GuidedOptions& guided);

}  // namespace bubblecover
