#pragma once

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/map/read_options.hpp"

namespace bubblecover::detail {

/// The quarter or half turn that takes `up` to z.
Placement<3> up_axis_rotation(UpAxis up);

/// Scales about the origin, then moves. Throws InputError if the map cannot hold the result: a 2D
/// map out of its plane, or a scene with its bounds aslant.
template <int Dim>
void transform_map(Map<Dim>& map, double scale, const Placement<3>& motion);

/// The same for the shapes alone. The bounds and the mask stay as they are.
template <int Dim>
void transform_shapes(Map<Dim>& map, double scale, const Placement<3>& motion);

/// Whether a unit vector runs along `axis`, either way.
inline bool is_along_axis(const Point<3>& direction, int axis) {
  return portable::hypot(direction[(axis + 1) % 3], direction[(axis + 2) % 3]) < 1e-12;
}

}  // namespace bubblecover::detail
