#pragma once

#include "bubblecover/geometry/point.hpp"

// Helpers that take a robot and its scene to single precision.
namespace bubblecover::detail {

/// The largest relative error of one operation on floats.
inline constexpr double unit_roundoff = 0x1p-24;

/// What is left of a zero after a quarter turn becomes zero, since subnormal products are slow.
inline std::array<float, 3> to_floats(const Point<3>& point) {
  std::array<float, 3> floats{};
  for (int axis = 0; axis < 3; ++axis)
    floats[axis] = std::abs(point[axis]) < 1e-14 ? 0 : static_cast<float>(point[axis]);
  return floats;
}

/// Right-handed orthonormal axes, of which the unit vector `z` is the third.
inline std::array<Point<3>, 3> axes_around(const Point<3>& z) {
  const Point<3> across = cross(std::abs(z[1]) < 0.9 ? Point<3>{0, 1, 0} : Point<3>{1, 0, 0}, z);
  const Point<3> x = (1 / norm(across)) * across;
  return {x, cross(z, x), z};
}

}  // namespace bubblecover::detail
