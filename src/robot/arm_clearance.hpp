#pragma once

#include "bubblecover/robot/planar_arm.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The least value of an exact field on the links' centre lines during a whole trajectory of joint
/// angles, by branch and bound. It is the value at one point of one pose, and none is more than
/// `tolerance` lower. It uses neither the arm's constraints nor their constants.
double least_distance(const Field<2>& exact, const PlanarArm& arm, const Trajectory& trajectory,
                      double tolerance);

}  // namespace bubblecover
