#pragma once

#include "ball_planner.hpp"
#include "bubblecover/field/field.hpp"
#include "bubblecover/map/map.hpp"

namespace vamp_race {

template <int Dim>
Vector to_vector(const bubblecover::Point<Dim>& point) {
  Vector vector{};
  for (int axis = 0; axis < Dim; ++axis) vector[axis] = static_cast<float>(point[axis]);
  return vector;
}

/// A height field of the obstacles grown by the robot's radius: one look-up for each check.
BallModel height_field_model(const bubblecover::Field<2>& exact, double robot_radius,
                             double cell_size);

/// The map's boxes and balls. VAMP cannot test cylinders, so each becomes the capsule or the box
/// around it, whichever is smaller. Throws if the map has other shapes.
BallModel primitives_model(const bubblecover::Map<3>& map, double robot_radius);

/// A cloud of the places that the robot can touch, about `spacing` apart and closer at edges. They
/// come from the exact field, so they include the edge of unknown space and leave out hidden
/// surfaces.
BallModel cloud_model(const bubblecover::Field<3>& exact, double robot_radius, double spacing);

}  // namespace vamp_race
