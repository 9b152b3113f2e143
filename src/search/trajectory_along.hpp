#pragma once

#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {

struct OptimizeOptions {
  TrajectoryOptions trajectory{.optimize_durations = true};
  /// In m/s. Before durations are optimised, a segment lasts its bubble's radius over this.
  double speed = 1;
  /// For the objective `length`, the solver is skipped if the path's `polyline` is proved to be
  /// within this share of the shortest in its bubbles. The choice of chain matters more than that.
  double taut_tolerance = 1e-3;
};

/// The cheapest trajectory in the path's bubbles. With optimised durations, a segment may span
/// several. If the start or the goal has a velocity, other bubbles of the cover may be added to
/// make room for it.
template <int Dim>
TrajectorySolution trajectory_along(const Cover<Dim>& cover, const BubblePath& path,
                                    const Query<Dim>& query, const OptimizeOptions& options = {});

}  // namespace bubblecover
