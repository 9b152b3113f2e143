#pragma once

#include "bubblecover/geometry/box.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The trajectory with gaps as small as single precision's rounding closed. Throws
/// std::invalid_argument unless it is well formed, and leads from the start to the goal within the
/// bounds. The audit alone would pass a path that jumps through a wall or beyond a joint's limit.
template <int Dim>
Trajectory checked_path(Trajectory trajectory, const Query<Dim>& query, const Box<Dim>& bounds);

}  // namespace bubblecover
