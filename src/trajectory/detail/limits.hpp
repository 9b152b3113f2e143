#pragma once

#include <string>
#include <vector>

#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover::detail {

/// A limit on velocity or acceleration: a ball that must contain every control point of that
/// derivative. It contains zero, but need not be centred there.
struct Limit {
  /// The option and its value, for messages: "max_velocity (2 m/s)".
  std::string name;
  int derivative;
  std::vector<double> center;
  double radius;

  /// The distance from zero to the ball's boundary: the largest norm allowed in every direction.
  double inner_radius() const;

  /// How many times `value` is what the limit allows in its direction. At most 1 inside the ball.
  double ratio(const double* value) const;
};

using Limits = std::vector<Limit>;

/// The ratio up to which a limit counts as kept. The tolerance lets a given velocity lie exactly on
/// the limit.
inline constexpr double max_ratio = 1 + 1e-9;

/// Throws std::invalid_argument for thrust or tilt in other than 2 or 3 dimensions.
Limits limits_of(const TrajectoryOptions& options, int dimension);

/// The least inner radius of the limits on `derivative`. Infinite if there is none.
double inner_limit(const Limits& limits, int derivative);

/// The same limits, each with its radius reduced by `fraction` of its inner radius.
Limits tightened(Limits limits, double fraction);

/// The limit that needs the largest time scaling, and its worst ratio over a trajectory's control
/// points. A ratio of at most 1 means that all limits are kept.
struct LimitViolation {
  const Limit* limit = nullptr;
  double ratio = 0;
  /// The factor on all durations that would bring the ratio to 1.
  double time_scale = 0;
};

LimitViolation worst_violation(const Trajectory& trajectory, const Limits& limits);

/// Scales all durations so that the trajectory only just keeps the limits. That changes the motion
/// at its ends, unless they are at rest.
void scale_to_limits(Trajectory& trajectory, const Limits& limits);

}  // namespace bubblecover::detail
