#include "bubblecover/map/collision_shape.hpp"

namespace bubblecover {

CollisionShape scaled(CollisionShape shape, double factor) {
  shape.half_size = factor * shape.half_size;
  if (!shape.triangles || factor == 1) return shape;
  std::vector<Facet<3>> triangles = *shape.triangles;
  for (Facet<3>& triangle : triangles) {
    for (Point<3>& corner : triangle) corner = factor * corner;
  }
  shape.triangles = std::make_shared<const std::vector<Facet<3>>>(std::move(triangles));
  return shape;
}

void add_shape(const CollisionShape& shape, Map<3>& map) {
  const auto& [kind, pose, half_size, triangles] = shape;
  if (kind == CollisionShape::Kind::sphere) {
    map.balls.push_back({pose.offset, half_size[0]});
  } else if (kind == CollisionShape::Kind::box) {
    map.tilted_blocks.push_back({pose, half_size});
  } else if (kind == CollisionShape::Kind::cylinder) {
    map.cylinders.push_back({pose.offset, pose.axes[2], half_size[2], half_size[0]});
  } else {
    for (const auto& [a, b, c] : *triangles)
      map.facets.push_back({pose.apply(a), pose.apply(b), pose.apply(c)});
  }
}

}  // namespace bubblecover
