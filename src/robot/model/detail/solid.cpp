#include "bubblecover/robot/model/detail/solid.hpp"

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {
namespace {

Depth depth_in_box(const Point<3>& point, const Point<3>& half_size, int dimension) {
  Point<3> to_box;
  Depth inside{std::numeric_limits<double>::infinity(), {}};
  for (int axis = 0; axis < dimension; ++axis) {
    to_box[axis] = std::clamp(point[axis], -half_size[axis], half_size[axis]) - point[axis];
    const double depth = half_size[axis] - std::abs(point[axis]);
    if (depth >= inside.value) continue;
    inside = {depth, {}};
    inside.inward[axis] = point[axis] > 0 ? -1 : 1;
  }
  const double gap = norm(to_box);
  return gap > 0 ? Depth{-gap, (1 / gap) * to_box} : inside;
}

Depth depth_in_cylinder(const Point<3>& point, const Point<3>& half_size) {
  const double radius = norm(Point<2>{point[0], point[1]});
  const auto [value, inward] = depth_in_box({radius, point[2]}, {half_size[0], half_size[2]}, 2);
  const double factor = radius > 0 ? inward[0] / radius : 0;
  return {value, {factor * point[0], factor * point[1], inward[1]}};
}

}  // namespace

Solid::Solid(const CollisionShape& shape)
    : kind_(shape.kind), box_{-1 * shape.half_size, shape.half_size} {
  if (kind_ != CollisionShape::Kind::mesh) return;
  Map<3> map;
  map.facets = mesh_.emplace(*shape.triangles).triangles();
  box_ = surface_extent(map);
  surface_ = pack_facets<3>(map.facets);
}

Depth Solid::depth(const Point<3>& point) const {
  if (kind_ == CollisionShape::Kind::box) return depth_in_box(point, box_.max, 3);
  if (!mesh_) return depth_in_cylinder(point, box_.max);
  Point<3> away;
  const double gap = distance_to_shapes({&surface_, 1}, point.data(), HUGE_VAL, away.data());
  return mesh_->contains(point) ? Depth{gap, away} : Depth{-gap, -1 * away};
}

}  // namespace bubblecover::detail
