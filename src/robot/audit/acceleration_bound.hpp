#pragma once

#include "bubblecover/robot/audit/joint_curve.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover::detail {

/// Bounds how sharply points of a robot can move during one segment of a trajectory. It uses the
/// lengths of the links, and no pose.
class AccelerationBound {
 public:
  /// `curves` has the segment's curve for each joint.
  AccelerationBound(const RobotModel& robot, std::span<const JointCurve> curves);

  /// On the second derivative, by the segment's parameter, of any point of `link` within `reach` of
  /// its origin. The point is seen from the link `ancestor`, or from the map if that is -1.
  double of(int link, double reach, int ancestor) const;

 private:
  const RobotModel& robot_;
  /// For each joint, bounds on the magnitudes of its value and its first two derivatives.
  std::vector<std::array<double, 3>> joints_;
};

}  // namespace bubblecover::detail
