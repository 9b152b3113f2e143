#pragma once

#include <vector>

#include "bubblecover/robot/model/robot_model.hpp"
#include "bubblecover/trajectory/options.hpp"

namespace bubblecover::timing {

/// For a joint without a limit, in radians or metres per second, and per second squared. It is low,
/// since too slow a motion does less harm than too fast a one.
inline constexpr double assumed_limit = 1;

/// The limits on velocity or on acceleration.
struct RateLimit {
  /// All finite.
  std::vector<double> by_joint;
  /// On the Euclidean norm. It may be infinite.
  double norm;

  /// The greatest ratio of `rates` to the limits.
  double ratio(std::span<const double> rates) const;
};

struct RateLimits {
  RateLimit velocity;
  RateLimit acceleration;
};

RateLimits rate_limits(const RobotModel& robot, const TrajectoryOptions& options);

/// Undoes rounding that took values beyond the position limits. `poses` is [pose][joint].
void clamp_to_limits(const RobotModel& robot, std::span<double> poses);

}  // namespace bubblecover::timing
