#pragma once

#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

std::shared_ptr<Sampler> make_guided_sampler();

/// It keeps a cover for each field that it meets, so those fields must outlive it.
std::shared_ptr<Sampler> make_reusable_sampler();

}  // namespace bubblecover
