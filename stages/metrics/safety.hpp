#pragma once

#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

/// Whether the robot's centre reaches an obstacle, as far as an audit of this tolerance can tell.
/// Distance stops at 0, so a point robot's `min_clearance` is not negative even inside a wall.
inline bool touches_obstacle(const Outcome& outcome, double robot_radius, double tolerance) {
  return outcome.min_clearance + robot_radius <= tolerance;
}

/// The column `safe`. A point robot inside bubbles may pass an obstacle by less than the tolerance,
/// and the bubbles prove that it stays outside.
inline bool is_safe(const Outcome& outcome, double robot_radius, double tolerance) {
  return outcome.status == status::solved && outcome.min_clearance >= 0 &&
         (outcome.bubbles > 0 || !touches_obstacle(outcome, robot_radius, tolerance));
}

}  // namespace bubblecover
