#pragma once

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/map/read_options.hpp"

namespace bubblecover::detail {

/// The rotation by a multiple of 90 degrees that takes `up` to +z.
Placement<3> up_axis_rotation(UpAxis up);

/// Scales about the origin, then applies `motion`. Throws InputError if the result cannot be
/// represented: a 2D map would leave its plane, or a scene's bounds would not be axis-aligned.
template <int Dim>
void transform_map(Map<Dim>& map, double scale, const Placement<3>& motion);

/// The same for the shapes alone. The bounds and the mask stay as they are.
template <int Dim>
void transform_shapes(Map<Dim>& map, double scale, const Placement<3>& motion);

/// Whether a unit vector is parallel or antiparallel to the coordinate axis `axis`.
inline bool is_along_axis(const Point<3>& direction, int axis) {
  return portable::hypot(direction[(axis + 1) % 3], direction[(axis + 2) % 3]) < 1e-12;
}

}  // namespace bubblecover::detail
