#pragma once

#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

std::shared_ptr<Sampler> make_reusable_sampler();

}  // namespace bubblecover
