#include "bubblecover/robot/trajectory/rate_limits.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::timing {
namespace {

RateLimit rate_limit(const RobotModel& robot, double PlannedJoint::*member,
                     std::optional<double> norm) {
  RateLimit limit{{}, norm.value_or(HUGE_VAL)};
  for (const PlannedJoint& joint : robot.joints) {
    const double own = std::min(joint.*member, limit.norm);
    limit.by_joint.push_back(std::isinf(own) ? assumed_limit : own);
  }
  return limit;
}

}  // namespace

double RateLimit::ratio(std::span<const double> rates) const {
  double greatest = 0;
  double squares = 0;
  for (std::size_t joint = 0; joint < rates.size(); ++joint) {
    greatest = std::max(greatest, std::abs(rates[joint]) / by_joint[joint]);
    squares += rates[joint] * rates[joint];
  }
  return std::max(greatest, std::sqrt(squares) / norm);
}

RateLimits rate_limits(const RobotModel& robot, const TrajectoryOptions& options) {
  return {rate_limit(robot, &PlannedJoint::max_velocity, options.max_velocity),
          rate_limit(robot, &PlannedJoint::max_acceleration, options.max_acceleration)};
}

void clamp_to_limits(const RobotModel& robot, std::span<double> poses) {
  const std::size_t joints = robot.joints.size();
  for (std::size_t joint = 0; joint < joints; ++joint) {
    const PlannedJoint& range = robot.joints[joint];
    if (range.is_continuous) continue;
    for (std::size_t i = joint; i < poses.size(); i += joints)
      poses[i] = std::clamp(poses[i], range.lower, range.upper);
  }
}

}  // namespace bubblecover::timing
