#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "bubblecover/geometry/detail/ray.hpp"
#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

/// The interval of a ray that lies within the grid.
template <int Dim>
RayInterval interval_in(const Grid<Dim>& grid, const Ray<Dim>& ray) {
  RayInterval inside;
  for (int axis = 0; axis < Dim; ++axis) {
    inside.keep_between(ray.origin[axis] - grid.origin[axis], ray.direction[axis], 0,
                        grid.shape[axis] * grid.cell_size);
  }
  return inside;
}

/// Calls `visit(cell index, range at which the ray enters it)` for each cell that the ray enters
/// before `limit`, in order, for as long as `visit` returns true.
template <int Dim, class Visit>
void walk_cells(const Grid<Dim>& grid, const Ray<Dim>& ray, double limit, Visit visit) {
  const RayInterval inside = interval_in(grid, ray);
  if (inside.empty()) return;
  typename Grid<Dim>::Cell cell;
  std::array<double, Dim> next_side;
  std::array<double, Dim> between_sides;
  for (int axis = 0; axis < Dim; ++axis) {
    const double start = (ray.origin[axis] - grid.origin[axis]) / grid.cell_size;
    const double rate = ray.direction[axis] / grid.cell_size;
    cell[axis] = std::clamp(static_cast<int>(start + inside.enter * rate), 0, grid.shape[axis] - 1);
    next_side[axis] = rate == 0 ? no_hit : (cell[axis] + (rate > 0 ? 1 : 0) - start) / rate;
    between_sides[axis] = rate == 0 ? no_hit : 1 / std::abs(rate);
  }
  for (double range = inside.enter; range < limit && visit(grid.index(cell), range);) {
    const auto axis = static_cast<int>(std::ranges::min_element(next_side) - next_side.begin());
    range = next_side[axis];
    next_side[axis] += between_sides[axis];
    cell[axis] += ray.direction[axis] > 0 ? 1 : -1;
    if (cell[axis] < 0 || cell[axis] >= grid.shape[axis]) return;
  }
}

}  // namespace bubblecover::detail
