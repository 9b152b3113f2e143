#pragma once

#include <ostream>

#include "bubblecover/stages/robot/joint_label.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

// A jointed robot's trajectory as text. Both forms have a sample every 1 / `rate` seconds, and one
// at the goal.
namespace bubblecover {

/// The columns are t, each joint's name, and the names with _velocity and with _acceleration.
void write_joint_csv(const Trajectory& trajectory, std::span<const JointLabel> joints, double rate,
                     std::ostream& out);

/// A trajectory_msgs/JointTrajectory of ROS 1 or 2, which name the parts of a time differently. The
/// text is both JSON and YAML.
void write_joint_trajectory(const Trajectory& trajectory, std::span<const JointLabel> joints,
                            double rate, int ros_version, std::ostream& out);

}  // namespace bubblecover
