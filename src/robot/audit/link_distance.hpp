#pragma once

#include "bubblecover/robot/planar_arm.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The least distance between the centre lines of two links that share no joint, during a whole
/// trajectory. It is that of one pose, and no pose has more than `tolerance` less. Infinite for an
/// arm of two links. It uses neither the arm's constraints nor their constants.
double least_link_distance(const PlanarArm& arm, const Trajectory& trajectory, double tolerance);

}  // namespace bubblecover
