#pragma once

#include "bubblecover/trajectory/trajectory.hpp"

/// Yaw profiles: 1D trajectories in radians with the durations of the given one. They are quintic,
/// C2, and at rest at both ends.
namespace bubblecover {

/// Turns from one angle to the other with the least jerk. Equal angles give a constant.
Trajectory yaw_between(const Trajectory& trajectory, double from, double to);

/// Faces the direction of travel in x and y, smoothed, and without jumps of 2 pi. Where the flight
/// is nearly vertical, it keeps its heading.
Trajectory yaw_forward(const Trajectory& trajectory);

}  // namespace bubblecover
