#pragma once

#include <cmath>

#include "bubblecover/geometry/detail/rotations.hpp"
#include "bubblecover/map/map.hpp"

// Helpers that treat all kinds of solid alike, through their oriented bounding boxes.
namespace bubblecover::detail {

/// The solid region behind a plane, such as the ground.
struct HalfSpace {
  Point<3> point;
  /// A unit vector, away from the solid.
  Point<3> normal;

  double height_of(const Point<3>& position) const { return dot(position - point, normal); }
};

/// Calls `visit(TiltedBlock)` with the tightest box around each solid of a 3D map.
template <int Dim, class Visit>
void for_each_solid_box(const Map<Dim>& map, Visit visit) {
  if constexpr (Dim == 3) {
    for (const auto& [center, half_size, yaw] : map.blocks)
      visit(TiltedBlock{{Placement<3>::turning(yaw).axes, center}, half_size});
    for (const auto& [center, radius] : map.balls)
      visit(TiltedBlock{{.offset = center}, Point<3>::filled(3, radius)});
    for (const auto& [center, axis, half_height, radius] : map.cylinders)
      visit(TiltedBlock{{rotation_onto(axis).axes, center}, {radius, radius, half_height}});
    for (const TiltedBlock& block : map.tilted_blocks) visit(block);
    for (const auto& [pose, radii] : map.ellipsoids) visit(TiltedBlock{pose, radii});
  }
}

inline Box<3> box_around(const TiltedBlock& block) {
  Point<3> half_extent;
  for (int edge = 0; edge < 3; ++edge) {
    for (int axis = 0; axis < 3; ++axis)
      half_extent[axis] += std::abs(block.pose.axes[edge][axis]) * block.half_size[edge];
  }
  return {block.pose.offset - half_extent, block.pose.offset + half_extent};
}

template <int Dim>
Box<Dim> facet_box(const Facet<Dim>& facet) {
  auto box = Box<Dim>::empty();
  for (const Point<Dim>& corner : facet) box.include(corner);
  return box;
}

template <int Dim>
bool are_disjoint(const Box<Dim>& first, const Box<Dim>& second) {
  return std::ranges::min(first.intersection(second).size()) < 0;
}

template <int Dim>
std::size_t count_solids(const Map<Dim>& map) {
  return map.blocks.size() + map.balls.size() + map.cylinders.size() + map.tilted_blocks.size() +
         map.ellipsoids.size();
}

/// The box around the points, the facets and the solids.
template <int Dim>
Box<Dim> shape_extent(const Map<Dim>& map) {
  Box<Dim> extent = surface_extent(map);
  if constexpr (Dim == 3) {
    for_each_solid_box(map, [&](const TiltedBlock& solid) {
      const Box<3> box = box_around(solid);
      extent.include(box.min);
      extent.include(box.max);
    });
  }
  return extent;
}

/// The bounding box of the splats' centres. Their radii are ignored, because background splats can
/// be huge.
inline Box<3> splat_extent(const Map<3>& map) {
  auto extent = Box<3>::empty();
  for (const Ellipsoid& splat : map.ellipsoids) extent.include(splat.pose.offset);
  return extent;
}

}  // namespace bubblecover::detail
