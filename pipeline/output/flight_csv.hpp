#pragma once

#include <ostream>

#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

enum class Vehicle { none, quadrotor, unicycle };

/// A header, a row every 1 / `rate` seconds, and one at the goal. Only a quadrotor uses `yaw`.
void write_samples_csv(const Trajectory& trajectory, const Trajectory& yaw, Vehicle vehicle,
                       double rate, std::ostream& out);

inline constexpr int crazyflie_order = 7;
/// The firmware keeps 4,096 bytes for trajectories, and a piece takes 33 floats.
inline constexpr int crazyflie_pieces = 31;

/// A header, and for each segment its duration and 8 coefficients each of x, y, z and yaw, by
/// ascending power of the seconds since it began. Takes a 3D trajectory of order 7 at most. A
/// single segment is written as two halves.
void write_crazyflie_csv(const Trajectory& trajectory, const Trajectory& yaw, std::ostream& out);

}  // namespace bubblecover
