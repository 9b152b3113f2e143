#pragma once

#include <limits>

#include "bubblecover/field/field.hpp"
#include "bubblecover/robot/model/robot_model.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

// Checks of a jointed robot's whole motion. They share neither code nor bounds with the planner's
// proofs. Each throws std::invalid_argument unless the trajectory is finite and has a coordinate
// for each joint.
namespace bubblecover {

/// Where a motion comes nearest to a collision.
struct LeastClearance {
  /// In metres, between a padded sphere and an obstacle, or between the spheres of a checked pair.
  /// Negative in a collision, and infinite if there is nothing to check.
  double clearance = std::numeric_limits<double>::infinity();
  /// Seconds from the start.
  double time = 0;
  /// In `RobotModel::links`. `other_link` is -1 for an obstacle.
  int link = -1;
  int other_link = -1;
  /// The sphere of `link` at that time, in the map and without padding.
  Ball<3> sphere{};
};

/// By branch and bound, in the map's exact field. No pose has a clearance more than `tolerance`
/// below the result. Whatever the tolerance, the result is negative if any pose collides, and not
/// negative if every pose keeps 1e-9 m.
LeastClearance least_clearance(const RobotModel& robot, const Field<3>& exact,
                               const Trajectory& trajectory, double tolerance);

/// The greatest value of something over all joints and all times.
struct JointPeak {
  /// In `RobotModel::joints`. -1 if the value is 0.
  int joint = -1;
  double value = 0;
};

/// The farthest that a joint goes beyond its position limits. Up to 1e-9 counts as rounding.
JointPeak position_excess(const RobotModel& robot, const Trajectory& trajectory);

/// The greatest ratio of a joint's velocity (`derivative` 1) or acceleration (2) to its limit, to
/// within 1e-9. Jumps between segments are not counted.
JointPeak rate_over_limit(const RobotModel& robot, const Trajectory& trajectory, int derivative);

}  // namespace bubblecover
