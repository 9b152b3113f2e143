#pragma once

#include <optional>

#include "bubblecover/geometry/detail/packed_tree.hpp"
#include "bubblecover/geometry/detail/ray.hpp"
#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// Finds where rays first meet a map. It keeps a reference to the map.
template <int Dim>
class RayCaster {
 public:
  RayCaster(const Map<Dim>& map, std::optional<double> point_radius);

  /// How far a ray that starts in free space runs. The bounds end every ray.
  double range(const Ray<Dim>& ray) const;

 private:
  const Map<Dim>& map_;
  double point_radius_;
  /// Added to every box, so that rounding cannot hide a shape that lies in the box's side.
  double slack_;
  PackedTree points_;
  PackedTree facets_;
  PackedTree blocks_;
  PackedTree balls_;
  PackedTree cylinders_;
  PackedTree tilted_blocks_;
  PackedTree ellipsoids_;
};

}  // namespace bubblecover::detail
