#include "bubblecover/map/detail/transform.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"

namespace bubblecover::detail {
namespace {

template <int Dim>
Placement<Dim> motion_in(const Placement<3>& motion) {
  if (Dim == 2 && (!is_along_axis(motion.axes[2], 2) || motion.offset[2] != 0)) {
    throw InputError("the map is 2D, but up_axis or transform takes it out of its plane");
  }
  Placement<Dim> within{.offset = Point<Dim>(motion.offset)};
  for (int axis = 0; axis < Dim; ++axis) within.axes[axis] = Point<Dim>(motion.axes[axis]);
  return within;
}

bool is_axis_aligned(const Placement<3>& motion) {
  return std::ranges::all_of(motion.axes, [](const Point<3>& axis) {
    return is_along_axis(axis, 0) || is_along_axis(axis, 1) || is_along_axis(axis, 2);
  });
}

// Returns false, and leaves the block unchanged, if none of its edges would be vertical.
template <int Dim>
bool rotate_block(Block<Dim>& block, const Placement<3>& motion) {
  const auto edges = Placement<3>::turning(block.yaw).then(motion).axes;
  int up = 2;
  while (up >= 0 && !is_along_axis(edges[up], 2)) --up;
  if (up < 0) return false;
  const Point<3> half(block.half_size);
  const int first = (up + 1) % 3;
  block.half_size = Point<Dim>{half[first], half[(up + 2) % 3], half[up]};
  block.yaw = portable::atan2(edges[first][1], edges[first][0]);
  return true;
}

void transform_posed_shape(Placement<3>& pose, Point<3>& lengths, double scale,
                           const Placement<3>& motion) {
  pose.offset = scale * pose.offset;
  pose = pose.then(motion);
  lengths = scale * lengths;
}

template <int Dim>
void transform_mask(CellMask<Dim>& mask, double scale, const Placement<Dim>& motion) {
  mask.grid.origin = scale * mask.grid.origin;
  mask.grid.cell_size *= scale;
  Placement<Dim> placement = mask.placement.value_or(Placement<Dim>());
  placement.offset = scale * placement.offset;
  placement = placement.then(motion);
  if (placement != Placement<Dim>())
    mask.placement = placement;
  else
    mask.placement.reset();
}

}  // namespace

Placement<3> up_axis_rotation(UpAxis up) {
  constexpr double quarter = std::numbers::pi / 2;
  if (up == UpAxis::x) return Placement<3>::turning(-quarter, 1);
  if (up == UpAxis::minus_x) return Placement<3>::turning(quarter, 1);
  if (up == UpAxis::y) return Placement<3>::turning(quarter, 0);
  if (up == UpAxis::minus_y) return Placement<3>::turning(-quarter, 0);
  return Placement<3>::turning(up == UpAxis::minus_z ? 2 * quarter : 0, 0);
}

template <int Dim>
void transform_shapes(Map<Dim>& map, double scale, const Placement<3>& motion) {
  const Placement<Dim> placement = motion_in<Dim>(motion);
  const auto move = [&](Point<Dim>& point) { point = placement.apply(scale * point); };
  for (Point<Dim>& point : map.points) move(point);
  for (Facet<Dim>& facet : map.facets) {
    for (Point<Dim>& corner : facet) move(corner);
  }
  for (auto& [pose, half_size] : map.tilted_blocks)
    transform_posed_shape(pose, half_size, scale, motion);
  for (auto& [pose, radii] : map.ellipsoids) transform_posed_shape(pose, radii, scale, motion);
  for (Block<Dim> block : std::exchange(map.blocks, {})) {
    move(block.center);
    block.half_size = scale * block.half_size;
    if (rotate_block(block, motion)) {
      map.blocks.push_back(block);
    } else {
      const auto edges = Placement<3>::turning(block.yaw).then(motion).axes;
      map.tilted_blocks.push_back({{edges, Point<3>(block.center)}, Point<3>(block.half_size)});
    }
  }
  for (Ball<Dim>& ball : map.balls) {
    move(ball.center);
    ball.radius *= scale;
  }
  for (Cylinder& cylinder : map.cylinders) {
    cylinder = {motion.apply(scale * cylinder.center), motion.turn(cylinder.axis),
                scale * cylinder.half_height, scale * cylinder.radius};
  }
}

template <int Dim>
void transform_map(Map<Dim>& map, double scale, const Placement<3>& motion) {
  if (scale == 1 && motion == Placement<3>()) return;
  const Placement<Dim> placement = motion_in<Dim>(motion);
  const bool is_scene = !map.mask && map.points.empty() && map.facets.empty();
  if (is_scene && !is_axis_aligned(motion)) {
    throw InputError("a scene's bounds are its walls, so transform may only make quarter turns");
  }
  transform_shapes(map, scale, motion);
  if (map.mask) transform_mask(*map.mask, scale, placement);

  map.bounds = placement.around({scale * map.bounds.min, scale * map.bounds.max});
  if (map.is_grid()) map.bounds = map.mask->extent();
  if (!map.mask && !is_scene) map.bounds = surface_extent(map);
}

template void transform_shapes(Map<3>&, double, const Placement<3>&);
template void transform_map(Map<2>&, double, const Placement<3>&);
template void transform_map(Map<3>&, double, const Placement<3>&);

}  // namespace bubblecover::detail
