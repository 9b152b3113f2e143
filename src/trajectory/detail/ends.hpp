#pragma once

#include <array>
#include <string>
#include <vector>

#include "bubblecover/trajectory/detail/limits.hpp"

namespace bubblecover::detail {

/// The motion at the start or the goal. Time is reversed at the goal (the velocity is negated), so
/// that the same code handles both.
struct End {
  /// "initial" or "final".
  const char* name;
  /// Both are empty at rest.
  std::vector<double> velocity;
  std::vector<double> acceleration;
  /// The jerk and the derivatives after it, as [derivative][dimension]. Those left out are zero.
  /// Only the search for a spline supports them.
  std::vector<double> higher{};

  bool moves() const { return !velocity.empty(); }
  double speed() const;

  /// Adds to `point` the offset from the end to control point `k` of its segment, counted from the
  /// end.
  void add_control_point_offset(int k, int order, double seconds, double* point) const;
};

/// The start's, then the goal's.
using Ends = std::array<End, 2>;

/// Throws std::invalid_argument if a vector has another dimension.
Ends ends_of(const TrajectoryOptions& options, int dimension);

/// The longest that an end's segment can last before the control points fixed by the end's motion
/// leave the bubble or break a limit.
struct MaxDuration {
  double seconds;
  /// The failure message for a longer duration.
  std::string reason;
};

/// `side` is 0 for the start and 1 for the goal. Infinite for an end at rest.
MaxDuration max_end_duration(const Corridor& corridor, const End& end, int side,
                             const Limits& limits, const TrajectoryOptions& options);

}  // namespace bubblecover::detail
