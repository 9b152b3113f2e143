#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/map/map.hpp"

// Reference distances by textbook formulas. They share no formula or spatial index with the exact
// field.
namespace bubblecover::test {

template <int Dim>
double to_segment(const Point<Dim>& point, const Point<Dim>& a, const Point<Dim>& b) {
  if (dot(point - a, b - a) <= 0) return distance(point, a);
  if (dot(point - b, a - b) <= 0) return distance(point, b);
  return distance(point, a + dot(point - a, b - a) / dot(b - a, b - a) * (b - a));
}

inline double to_shape(const Point<2>& point, const Facet<2>& edge) {
  return to_segment(point, edge[0], edge[1]);
}

inline double to_shape(const Point<3>& point, const Facet<3>& triangle) {
  const auto& [a, b, c] = triangle;
  const Point<3> u = b - a;
  const Point<3> v = c - a;
  const double determinant = dot(u, u) * dot(v, v) - dot(u, v) * dot(u, v);
  if (determinant > 1e-12) {
    const double s = (dot(point - a, u) * dot(v, v) - dot(point - a, v) * dot(u, v)) / determinant;
    const double t = (dot(point - a, v) * dot(u, u) - dot(point - a, u) * dot(u, v)) / determinant;
    if (s >= 0 && t >= 0 && s + t <= 1) return distance(point, a + s * u + t * v);
  }
  return std::min({to_segment(point, a, b), to_segment(point, b, c), to_segment(point, c, a)});
}

template <int Dim>
double to_shape(const Point<Dim>& point, const Point<Dim>& other) {
  return distance(point, other);
}

template <int Dim>
double to_shape(const Point<Dim>& point, const Ball<Dim>& ball) {
  return std::max(distance(point, ball.center) - ball.radius, 0.0);
}

template <int Dim>
double to_shape(const Point<Dim>& point, const Block<Dim>& block) {
  Point<Dim> local = point - block.center;
  const double radius = std::hypot(local[0], local[1]);
  const double angle = std::atan2(local[1], local[0]) - block.yaw;
  local[0] = radius * std::cos(angle);
  local[1] = radius * std::sin(angle);
  Point<Dim> nearest;
  for (int axis = 0; axis < Dim; ++axis) {
    nearest[axis] = std::clamp(local[axis], -block.half_size[axis], block.half_size[axis]);
  }
  return distance(local, nearest);
}

inline double to_shape(const Point<3>& point, const Cylinder& cylinder) {
  const Point<3> offset = point - cylinder.center;
  const Point<2> section{dot(offset, cylinder.axis), norm(cross(offset, cylinder.axis))};
  return to_shape(section, Block<2>{{0, 0}, {cylinder.half_height, cylinder.radius}});
}

inline double to_shape(const Point<3>& point, const TiltedBlock& block) {
  return to_shape(block.pose.undo(point), Block<3>{{}, block.half_size});
}

// By bisection on the Lagrange multiplier, to a point that lies on the surface.
inline double to_shape(const Point<3>& point, const Ellipsoid& ellipsoid) {
  const Point<3> local = ellipsoid.pose.undo(point);
  Point<3> nearest;
  double low = 0;
  double high = 1e3;
  for (int step = 0; step < 90; ++step) {
    const double t = (low + high) / 2;
    double level = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double square = ellipsoid.radii[axis] * ellipsoid.radii[axis];
      nearest[axis] = square * local[axis] / (t + square);
      level += nearest[axis] * nearest[axis] / square;
    }
    (level > 1 ? low : high) = t;
  }
  return low == 0 ? 0 : distance(local, nearest);
}

inline Placement<3> random_pose(const Point<3>& center, Random& random) {
  Placement<3> pose;
  for (int axis = 0; axis < 3; ++axis)
    pose = pose.then(Placement<3>::turning(random.uniform(-4, 4), axis));
  return {pose.axes, center};
}

template <int Dim>
CellRuns random_cells(const Grid<Dim>& grid, double share, Random& random) {
  std::vector<bool> cells;
  while (cells.size() < grid.cells()) cells.push_back(random.uniform() > 1 - share);
  return CellRuns::where(grid, [&](std::size_t index) { return cells[index]; });
}

template <int Dim>
double to_blocked_cells(const Point<Dim>& in_map, const CellMask<Dim>& mask) {
  const Point<Dim> point = mask.to_grid(in_map);
  const Grid<Dim>& grid = mask.grid;
  Box<Dim> whole{grid.origin, grid.origin};
  for (int axis = 0; axis < Dim; ++axis) whole.max[axis] += grid.shape[axis] * grid.cell_size;
  double least = mask.free_beyond ? HUGE_VAL : whole.depth(point);
  for (std::size_t i = 0; i < grid.cells(); ++i) {
    if (mask.free[i]) continue;
    const Block<Dim> cell{grid.center(grid.cell(i)), Point<Dim>::filled(Dim, grid.cell_size / 2)};
    least = std::min(least, to_shape(point, cell));
  }
  return least;
}

inline bool is_inside_outlines(const Point<2>& point, const std::vector<Facet<2>>& edges) {
  double angle = 0;
  for (const auto& [from, to] : edges) {
    const Point<2> a = from - point;
    const Point<2> b = to - point;
    angle += std::atan2(a[0] * b[1] - a[1] * b[0], dot(a, b));
  }
  return std::lround(angle / (2 * std::numbers::pi)) % 2 != 0;
}

template <int Dim>
double brute_force_distance(const Map<Dim>& map, const Point<Dim>& point) {
  double least = map.bounds.depth(point);
  const auto include = [&](const auto& shapes) {
    for (const auto& shape : shapes) least = std::min(least, to_shape(point, shape));
  };
  include(map.points);
  include(map.facets);
  include(map.blocks);
  include(map.balls);
  if constexpr (Dim == 3) {
    include(map.cylinders);
    include(map.tilted_blocks);
    include(map.ellipsoids);
  } else if (map.outlined && !is_inside_outlines(point, map.facets)) {
    return 0;
  }
  return map.mask ? std::min(least, to_blocked_cells(point, *map.mask)) : least;
}

}  // namespace bubblecover::test
