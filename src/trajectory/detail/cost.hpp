#pragma once

#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover::detail {

/// The solution for a curve that is known to be feasible. Its lower bound is the cost that the same
/// ends and total duration would have without obstacles and limits.
TrajectorySolution solution_of(Trajectory curve, const TrajectoryOptions& options);

}  // namespace bubblecover::detail
