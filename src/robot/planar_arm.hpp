#pragma once

#include <memory>
#include <vector>

#include "bubblecover/robot/lipschitz_field.hpp"

namespace bubblecover {

/// A chain of links in the plane. Each is a line segment grown by `radius`. A pose has one angle
/// per joint, in radians anticlockwise from the link before, or for the first from the x axis.
struct PlanarArm {
  Point<2> base;
  std::vector<double> link_lengths;
  double radius = 0;
  /// Angles do not wrap around.
  Box<any_dimension> joint_limits;
  /// Whether links that share no joint must keep clear of each other.
  bool self_collision = true;

  int links() const { return static_cast<int>(link_lengths.size()); }
};

/// While joints `first` to `last` turn and the others rest, no point of link `last` moves farther
/// than this times the Euclidean norm of the turn. A straight arm attains it.
double lipschitz_constant(const PlanarArm& arm, int first, int last);

/// In metres: one for each link, which keeps it clear of the workspace's obstacles, and with
/// `self_collision` one for each pair that could meet. They are safe if `workspace` never
/// overstates. Throws InputError if no pose could meet them because of the base or a short link.
std::vector<LipschitzConstraint<any_dimension>> arm_constraints(
    const PlanarArm& arm, const std::shared_ptr<const Field<2>>& workspace);

}  // namespace bubblecover
