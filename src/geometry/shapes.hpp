#pragma once

#include <array>

#include "bubblecover/geometry/placement.hpp"
#include "bubblecover/geometry/point.hpp"

namespace bubblecover {

/// A solid disc or sphere.
template <int Dim>
struct Ball {
  Point<Dim> center;
  double radius = 0;
};

/// A piece of surface: a line segment in 2D, a triangle in 3D.
template <int Dim>
using Facet = std::array<Point<Dim>, Dim>;

/// A solid box, turned anticlockwise about the z axis through its centre by `yaw` radians.
template <int Dim>
struct Block {
  Point<Dim> center;
  Point<Dim> half_size;
  double yaw = 0;
};

/// A solid cylinder with flat ends, along the unit vector `axis`.
struct Cylinder {
  Point<3> center;
  Point<3> axis{0, 0, 1};
  double half_height = 0;
  double radius = 0;
};

/// A solid box at any rotation. Its centre is the offset of `pose`, and its edges run along the
/// axes.
struct TiltedBlock {
  Placement<3> pose;
  Point<3> half_size;
};

/// A solid ellipsoid around the offset of `pose`, with a radius above 0 along each of the axes.
struct Ellipsoid {
  Placement<3> pose;
  Point<3> radii;
};

}  // namespace bubblecover
