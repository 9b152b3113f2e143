#pragma once

#include <array>

#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The state and inputs with which a rigid quadrotor without drag follows a trajectory. The world's
/// z points up; the body's x points forward, its y left and its z along the thrust.
struct QuadrotorState {
  /// Divided by the mass, in m/s^2.
  double thrust;
  /// From body to world, as a unit quaternion w, x, y, z with w >= 0.
  std::array<double, 4> attitude;
  /// About the body's axes, in rad/s and rad/s^2.
  std::array<double, 3> body_rates;
  std::array<double, 3> angular_acceleration;
};

/// By differential flatness, from a 3D trajectory and a 1D one of yaw in radians. Yaw is the first
/// of the Z-Y-X Euler angles: seen from above, the heading of the body's x. The attitude is
/// continuous if the trajectory is C2, and the body rates if it is C3.
///
/// Throws std::invalid_argument on other dimensions, and std::domain_error where no attitude is
/// defined: in free fall, or rolled by a right angle.
QuadrotorState quadrotor_state(const Trajectory& trajectory, const Trajectory& yaw, double time);

/// The torque about the body's axes, for these principal moments of inertia.
std::array<double, 3> quadrotor_torque(const QuadrotorState& state,
                                       const std::array<double, 3>& inertia);

/// A 2D trajectory as level flight in 3D.
Trajectory at_height(const Trajectory& level, double height);

}  // namespace bubblecover
