#include <algorithm>

#include "bubblecover/robot/audit/audit.hpp"
#include "bubblecover/robot/audit/joint_curve.hpp"

namespace bubblecover {
namespace {

using detail::JointCurve;

constexpr double peak_tolerance = 1e-9;

// Raises `peak` to the curve's maximum, by subdivision.
void raise_to_maximum(const JointCurve& curve, int joint, JointPeak& peak) {
  const double at_ends = std::max(curve.points.front(), curve.points.back());
  if (at_ends > std::max(peak.value, peak_tolerance)) peak = {joint, at_ends};
  // The second term ends the search where values are so large that rounding exceeds the first.
  const double slack = std::max(peak_tolerance, 1e-14 * curve.bound());
  if (!(std::ranges::max(curve.points) > peak.value + slack)) return;
  for (const JointCurve& half : curve.halves()) raise_to_maximum(half, joint, peak);
}

JointCurve mapped(JointCurve curve, double origin, double factor) {
  for (double& point : curve.points) point = factor * (point - origin);
  return curve;
}

}  // namespace

JointPeak position_excess(const RobotModel& robot, const Trajectory& trajectory) {
  detail::check_joint_trajectory(trajectory, robot.joints.size());
  JointPeak peak;
  for (int joint = 0; joint < trajectory.dimension; ++joint) {
    const PlannedJoint& limits = robot.joints[joint];
    if (limits.is_continuous) continue;
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      const JointCurve curve = JointCurve::of(trajectory, segment, joint);
      raise_to_maximum(mapped(curve, limits.upper, 1), joint, peak);
      raise_to_maximum(mapped(curve, limits.lower, -1), joint, peak);
    }
  }
  return peak;
}

JointPeak rate_over_limit(const RobotModel& robot, const Trajectory& trajectory, int derivative) {
  detail::check_joint_trajectory(trajectory, robot.joints.size());
  JointPeak peak;
  for (int joint = 0; joint < trajectory.dimension; ++joint) {
    const PlannedJoint& limits = robot.joints[joint];
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      JointCurve curve = JointCurve::of(trajectory, segment, joint);
      double factor = 1 / (derivative == 1 ? limits.max_velocity : limits.max_acceleration);
      for (int taken = 0; taken < derivative; ++taken) {
        curve = curve.derivative();
        factor /= trajectory.durations[segment];
      }
      if (curve.bound() == 0) continue;
      for (const int sign : {1, -1}) raise_to_maximum(mapped(curve, 0, sign * factor), joint, peak);
    }
  }
  return peak;
}

}  // namespace bubblecover
