#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// The guided sampler's first pass: a bidirectional greedy best-first search, in 2D or 3D. It tries
/// only a few directions around each bubble and gives up after 2,048 bubbles, so it may miss a
/// path. The start's and the goal's centres must differ. On success `chain` holds the cover's
/// numbers of the bubbles from the start to the goal.
///
/// `path_cost_weight` is from 0 to 1. At 0 the distance already travelled counts little, which
/// saves queries. At 1 it counts as much as the distance that remains, as in A*.
template <int Dim>
bool greedy_search(CoverBuilder<Dim>& builder, double path_cost_weight,
                   std::vector<std::uint32_t>& chain);

}  // namespace bubblecover::detail
