#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "bubblecover/geometry/box.hpp"
#include "bubblecover/geometry/shapes.hpp"
#include "bubblecover/map/cell_mask.hpp"

namespace bubblecover {

/// Where the surfaces are and what is free, in metres. `Dim` is 2 or 3. A position is free if it is
/// inside `bounds`, outside every solid, and allowed by `outlined` and `mask`.
template <int Dim>
struct Map {
  /// The sides of the bounds count as obstacles.
  Box<Dim> bounds;

  std::vector<Point<Dim>> points;
  /// In a downsampled cloud, the farthest that an original point lies from the point that replaced
  /// it.
  double point_radius = 0;
  std::vector<Facet<Dim>> facets;

  std::vector<Block<Dim>> blocks;
  std::vector<Ball<Dim>> balls;
  /// 3D only.
  std::vector<Cylinder> cylinders;

  /// 2D only: the facets form closed outlines, and what lies inside an odd number of them is free.
  bool outlined = false;
  std::optional<CellMask<Dim>> mask;

  /// 3D only, as are the ellipsoids.
  std::vector<TiltedBlock> tilted_blocks{};
  std::vector<Ellipsoid> ellipsoids{};

  /// Whether the map is an occupancy grid, whose blocked cells are the obstacles. Otherwise a mask
  /// only records which side of the surfaces is free.
  bool is_grid() const { return mask && points.empty() && facets.empty() && ellipsoids.empty(); }
};

using AnyMap = std::variant<Map<2>, Map<3>>;

/// The box around a map's points and facets.
template <int Dim>
Box<Dim> surface_extent(const Map<Dim>& map) {
  auto box = Box<Dim>::empty();
  for (const Point<Dim>& point : map.points) box.include(point);
  for (const Facet<Dim>& facet : map.facets) {
    for (const Point<Dim>& corner : facet) box.include(corner);
  }
  return box;
}

}  // namespace bubblecover
