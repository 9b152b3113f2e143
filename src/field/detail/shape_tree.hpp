#pragma once

#include <span>

#include "bubblecover/geometry/detail/packed_tree.hpp"
#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// Each comment gives the record that the shape is packed as.
enum class ShapeKind {
  /// position
  point,
  /// 2D: a, b - a, 1 / |b - a|^2
  /// 3D: a, b - a, c - a, unit normal, 1 / |b - a|^2, 1 / |c - a|^2, 1 / |c - b|^2
  facet,
  /// centre, half size, cos yaw, sin yaw
  block,
  /// centre, radius
  ball,
  /// centre, axis, half height, radius
  cylinder,
  /// centre, three axes, half size
  tilted_block,
  /// centre, three axes, radii
  ellipsoid,
};

/// Eight shapes of one kind.
struct LeafView {
  ShapeKind kind = ShapeKind::point;
  const Octet* fields = nullptr;
};

struct ShapeTree {
  ShapeKind kind = ShapeKind::point;
  PackedTree tree;

  std::size_t leaves() const { return tree.items.size() / Octet::size; }
  LeafView leaf(std::size_t number) const { return {kind, &tree.leaves[number * tree.fields]}; }

  template <class Archive>
  void archive(Archive& members) {
    members(kind, tree);
  }
};

template <int Dim>
ShapeTree pack_points(std::span<const Point<Dim>> points);
template <int Dim>
ShapeTree pack_facets(std::span<const Facet<Dim>> facets);
template <int Dim>
ShapeTree pack_blocks(std::span<const Block<Dim>> blocks);
template <int Dim>
ShapeTree pack_balls(std::span<const Ball<Dim>> balls);
ShapeTree pack_cylinders(std::span<const Cylinder> cylinders);
ShapeTree pack_tilted_blocks(std::span<const TiltedBlock> blocks);
ShapeTree pack_ellipsoids(std::span<const Ellipsoid> ellipsoids);

/// The distance from `point` to the nearest shape, 0 inside a solid, and at most `limit`. If it
/// is between the two, its gradient is written to `gradient`, unless that is null.
double distance_to_shapes(std::span<const ShapeTree> trees, const double* point, double limit,
                          double* gradient = nullptr);

}  // namespace bubblecover::detail
