#pragma once

#include <limits>
#include <optional>
#include <string>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/options.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

struct TrajectorySolution {
  /// Empty if no feasible curve was found. `failure` then says why.
  std::optional<Trajectory> trajectory{};
  double cost = std::numeric_limits<double>::quiet_NaN();
  /// No curve of this order, continuity and durations with its control points in the corridor and
  /// the limits costs less. Where segments span bubbles, it is the cost without any constraints.
  double lower_bound = std::numeric_limits<double>::quiet_NaN();
  /// False if the convex solver stopped short of `tolerance`, or if the search for durations failed
  /// and a slower or costlier curve took its place. The trajectory is safe either way.
  bool converged = false;
  /// The iterations of the last solver that ran.
  int iterations = 0;
  std::string failure{};
};

/// The cheapest curve with one Bezier segment per bubble and every control point inside its bubble.
/// If durations are optimised under limits, with a moving end, or for fewer `max_segments` than
/// there are bubbles, the result is instead a local optimum whose segments may span bubbles. It is
/// proved to stay in their union.
/// A native iteration takes time linear in the number of bubbles. Safe to call from many threads.
/// Throws std::invalid_argument on a broken corridor.
TrajectorySolution optimize_trajectory(const Corridor& corridor, const TrajectoryOptions& options);

}  // namespace bubblecover
