#pragma once

#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The state and inputs with which a unicycle that drives forwards follows a trajectory.
struct UnicycleState {
  /// Anticlockwise from x, from -pi to pi.
  double heading = 0;
  double speed = 0;
  /// In rad/s.
  double turn_rate = 0;
};

/// At rest, the heading and the turn rate are one-sided limits: from later times, or at the goal
/// from earlier ones. Throws std::invalid_argument unless the trajectory is 2D.
UnicycleState unicycle_state(const Trajectory& trajectory, double time);

}  // namespace bubblecover
