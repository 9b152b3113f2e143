#pragma once

#include <cmath>
#include <optional>

#include "bubblecover/geometry/placement.hpp"

namespace bubblecover::detail {

/// About the fixed x, y and z axes, in that order. The angles are in radians.
inline Placement<3> roll_pitch_yaw(const Point<3>& angles) {
  return Placement<3>::turning(angles[0], 0)
      .then(Placement<3>::turning(angles[1], 1))
      .then(Placement<3>::turning(angles[2], 2));
}

/// The quaternion need not have unit length. Empty if it is zero or not finite.
inline std::optional<Placement<3>> quaternion_rotation(double w, const Point<3>& vector) {
  const double square = w * w + dot(vector, vector);
  if (!std::isnormal(square)) return std::nullopt;
  Placement<3> rotation;
  for (Point<3>& axis : rotation.axes)
    axis = axis + (2 / square) * cross(vector, cross(vector, axis) + w * axis);
  return rotation;
}

/// A rotation that takes z to the unit vector `axis`.
inline Placement<3> rotation_onto(const Point<3>& axis) {
  const Point<3> not_parallel = std::abs(axis[1]) < 0.9 ? Point<3>{0, 1, 0} : Point<3>{0, 0, 1};
  const Point<3> across = (1 / norm(cross(not_parallel, axis))) * cross(not_parallel, axis);
  return {{across, cross(axis, across), axis}, {}};
}

inline Placement<3> inverse(const Placement<3>& motion) {
  Placement<3> back{.offset = motion.undo({})};
  for (Point<3>& axis : back.axes) axis = motion.turn_back(axis);
  return back;
}

}  // namespace bubblecover::detail
