#pragma once

#include "bubblecover/geometry/box.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// Throws std::invalid_argument unless the trajectory is well formed and leads from the start to
/// the goal with no gap, and each segment ends within the bounds. The audit alone would pass a path
/// that jumps through a wall or beyond a joint's limit.
template <int Dim>
void check_path(const Trajectory& trajectory, const Query<Dim>& query, const Box<Dim>& bounds);

}  // namespace bubblecover
