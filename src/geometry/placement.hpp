#pragma once

#include <array>

#include "bubblecover/geometry/box.hpp"

namespace bubblecover {

/// An isometry: a rotation or a reflection, followed by a translation. `Dim` is 2 or 3.
template <int Dim>
struct Placement {
  /// The columns of the rotation matrix. They must stay orthonormal.
  std::array<Point<Dim>, Dim> axes = unit_vectors();
  Point<Dim> offset;

  /// An anticlockwise rotation about axis number `about`, which in 2D must be 2 (z). Quarter turns
  /// are exact.
  static Placement turning(double radians, int about = 2);

  /// Applies only the rotation. `turn_back` applies its inverse.
  Point<Dim> turn(const Point<Dim>& direction) const {
    Point<Dim> turned;
    for (int axis = 0; axis < Dim; ++axis) turned = turned + direction[axis] * axes[axis];
    return turned;
  }

  Point<Dim> turn_back(const Point<Dim>& direction) const {
    Point<Dim> turned;
    for (int axis = 0; axis < Dim; ++axis) turned[axis] = dot(direction, axes[axis]);
    return turned;
  }

  Point<Dim> apply(const Point<Dim>& point) const { return turn(point) + offset; }
  Point<Dim> undo(const Point<Dim>& point) const { return turn_back(point - offset); }

  /// The axis-aligned bounding box of the transformed `box`.
  Box<Dim> around(const Box<Dim>& box) const {
    auto moved = Box<Dim>::empty();
    for (int corner = 0; corner < (1 << Dim); ++corner) moved.include(apply(box.corner(corner)));
    return moved;
  }

  /// This transform, followed by `next`.
  Placement then(const Placement& next) const {
    Placement both{axes, next.apply(offset)};
    for (Point<Dim>& axis : both.axes) axis = next.turn(axis);
    return both;
  }

  friend bool operator==(const Placement&, const Placement&) = default;

  static std::array<Point<Dim>, Dim> unit_vectors() {
    std::array<Point<Dim>, Dim> units;
    for (int axis = 0; axis < Dim; ++axis) units[axis][axis] = 1;
    return units;
  }
};

}  // namespace bubblecover
