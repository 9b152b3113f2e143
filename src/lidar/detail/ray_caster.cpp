#include "bubblecover/lidar/detail/ray_caster.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/lidar/detail/grid_walk.hpp"

namespace bubblecover::detail {
namespace {

// Wide enough that rays seldom pass between the points of a surface, even if they lie at random:
// the median distance from a point to its fourth (2D) or sixth (3D) neighbour.
template <int Dim>
double default_point_radius(const Map<Dim>& map) {
  constexpr std::size_t probes = 31;
  const std::vector<Point<Dim>>& points = map.points;
  // A few scattered points are not a surface.
  const double largest = norm(map.bounds.size()) / 50;
  std::vector<double> squares;
  for (std::size_t probe = 0; probe < points.size(); probe += points.size() / probes + 1) {
    std::array<double, 2 * Dim> nearest;
    nearest.fill(largest * largest);
    for (const Point<Dim>& point : points) {
      const double square = dot(point - points[probe], point - points[probe]);
      if (square == 0 || square >= nearest.back()) continue;
      nearest.back() = square;
      std::ranges::sort(nearest);
    }
    squares.push_back(nearest.back());
  }
  std::ranges::sort(squares);
  return squares.empty() ? 0 : std::sqrt(squares[squares.size() / 2]);
}

// Rays are tested against the map's own shapes, so only the boxes and the item numbers are kept.
PackedTree without_records(ShapeTree shapes) {
  shapes.tree.leaves = std::vector<Octet>();
  return std::move(shapes.tree);
}

// Where the ray enters the box of each child of `node`, grown by `padding`; `no_hit` if not at all.
template <int Dim>
Octet child_entries(const PackedTree& tree, std::size_t node, const Point<Dim>& origin,
                    const Point<Dim>& inverse_direction, double padding) {
  Octet enter{};
  Octet leave;
  leave.lane.fill(no_hit);
  for (int axis = 0; axis < Dim; ++axis) {
    const double inverse = inverse_direction[axis];
    const Octet* sides = &tree.boxes[(node * Dim + axis) * 2];
    const Octet& front = sides[inverse < 0 ? 1 : 0];
    const Octet& back = sides[inverse < 0 ? 0 : 1];
    const double from_front = origin[axis] + std::copysign(padding, inverse);
    const double from_back = origin[axis] - std::copysign(padding, inverse);
    for (int child = 0; child < Octet::size; ++child) {
      enter.lane[child] = std::max(enter.lane[child], (front.lane[child] - from_front) * inverse);
      leave.lane[child] = std::min(leave.lane[child], (back.lane[child] - from_back) * inverse);
    }
  }
  for (int child = 0; child < Octet::size; ++child) {
    enter.lane[child] = enter.lane[child] <= leave.lane[child] ? enter.lane[child] : no_hit;
  }
  return enter;
}

// The least of `limit` and `range_of(item)` over the items whose boxes the ray crosses.
template <int Dim, class RangeOf>
double first_hit(const PackedTree& tree, const Ray<Dim>& ray, double padding, double limit,
                 RangeOf range_of) {
  struct Pending {
    double range;
    std::int32_t link;
  };
  if (tree.empty()) return limit;
  Point<Dim> inverse;
  for (int axis = 0; axis < Dim; ++axis) {
    inverse[axis] = ray.direction[axis] == 0 ? no_hit : 1 / ray.direction[axis];
  }
  // 2^32 items make 11 levels, and each leaves at most seven siblings on the stack.
  std::array<Pending, 96> stack;
  std::size_t top = 0;
  stack[top++] = {0, 0};
  while (top > 0) {
    const Pending next = stack[--top];
    if (next.range >= limit) continue;
    if (next.link < 0) {
      const auto leaf = static_cast<std::size_t>(~next.link);
      for (const std::uint32_t item : std::span(&tree.items[leaf * Octet::size], Octet::size)) {
        if (item != PackedTree::no_item) limit = std::min(limit, range_of(item));
      }
      continue;
    }
    const auto node = static_cast<std::size_t>(next.link);
    const Octet entries = child_entries(tree, node, ray.origin, inverse, padding);
    const std::size_t bottom = top;
    for (int child = 0; child < Octet::size; ++child) {
      if (entries.lane[child] >= limit) continue;
      // The nearest child ends up on top, since a hit in it rules out the others.
      std::size_t place = top++;
      for (; place > bottom && stack[place - 1].range < entries.lane[child]; --place) {
        stack[place] = stack[place - 1];
      }
      stack[place] = {entries.lane[child], tree.children[node * Octet::size + child]};
    }
  }
  return limit;
}

template <int Dim>
double first_blocked_cell(const CellMask<Dim>& mask, Ray<Dim> ray, double limit) {
  if (mask.placement) ray = {mask.to_grid(ray.origin), mask.placement->turn_back(ray.direction)};
  if (!mask.free_beyond) limit = std::clamp(interval_in(mask.grid, ray).leave, 0.0, limit);
  walk_cells(mask.grid, ray, limit, [&](std::size_t cell, double range) {
    const bool is_free = mask.free[cell];
    if (!is_free) limit = range;
    return is_free;
  });
  return limit;
}

}  // namespace

template <int Dim>
RayCaster<Dim>::RayCaster(const Map<Dim>& map, std::optional<double> point_radius)
    : map_(map),
      point_radius_(point_radius ? *point_radius : default_point_radius(map)),
      slack_(facet_overlap * (norm(map.bounds.min) + norm(map.bounds.max))),
      points_(without_records(pack_points<Dim>(map.points))),
      facets_(without_records(pack_facets<Dim>(map.facets))),
      blocks_(without_records(pack_blocks<Dim>(map.blocks))),
      balls_(without_records(pack_balls<Dim>(map.balls))),
      cylinders_(without_records(pack_cylinders(map.cylinders))),
      tilted_blocks_(without_records(pack_tilted_blocks(map.tilted_blocks))),
      ellipsoids_(without_records(pack_ellipsoids(map.ellipsoids))) {}

template <int Dim>
double RayCaster<Dim>::range(const Ray<Dim>& ray) const {
  RayInterval inside;
  for (int axis = 0; axis < Dim; ++axis) {
    inside.keep_between(ray.origin[axis], ray.direction[axis], map_.bounds.min[axis],
                        map_.bounds.max[axis]);
  }
  double least = std::max(inside.leave, 0.0);
  const auto cast_at = [&](const PackedTree& tree, const auto& shapes) {
    least = first_hit(tree, ray, slack_, least,
                      [&](std::size_t item) { return range_to(ray, shapes[item]); });
  };
  cast_at(facets_, map_.facets);
  cast_at(blocks_, map_.blocks);
  cast_at(balls_, map_.balls);
  if constexpr (Dim == 3) {
    cast_at(cylinders_, map_.cylinders);
    cast_at(tilted_blocks_, map_.tilted_blocks);
    cast_at(ellipsoids_, map_.ellipsoids);
  }
  least = first_hit(points_, ray, point_radius_ + slack_, least, [&](std::size_t item) {
    return range_to(ray, map_.points[item], point_radius_);
  });
  return map_.mask ? first_blocked_cell(*map_.mask, ray, least) : least;
}

template class RayCaster<2>;
template class RayCaster<3>;

}  // namespace bubblecover::detail
