#include "bubblecover/map/free_space/surface_cells.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

constexpr double default_cells = 2e6;
constexpr int padding = 2;
// With this many points per occupied cell on average, a sampled wall has few gaps.
constexpr std::size_t points_per_cell = 3;

// The cells from `low` to `high`, inclusive.
struct CellRange {
  Grid<3>::Cell low;
  Grid<3>::Cell high;
};

// The cells that overlap `box`, excluding the grid's outermost layer.
CellRange inner_cells_in(const Box<3>& box, const Grid<3>& grid) {
  CellRange range;
  for (int axis = 0; axis < 3; ++axis) {
    const auto cell_at = [&](double coordinate) {
      const double offset = (coordinate - grid.origin[axis]) / grid.cell_size;
      return static_cast<int>(std::clamp<double>(offset, 1, grid.shape[axis] - 2));
    };
    range.low[axis] = cell_at(box.min[axis]);
    range.high[axis] = cell_at(box.max[axis]);
  }
  return range;
}

// Marks the cells that a convex solid may overlap, by recursive bisection, and returns the number
// of steps. `misses(box)` must be true only if the solid does not overlap the box.
template <class Misses>
std::size_t fill_cells(CellRange range, const Misses& misses, Touch touch,
                       SurfaceCells<3>& surfaces) {
  const Grid<3>& grid = surfaces.grid;
  const Box<3> centers{grid.center(range.low), grid.center(range.high)};
  if (misses(centers.inflated(Point<3>::filled(3, grid.cell_size / 2)))) return 1;
  if (range.low == range.high) {
    surfaces.touched[grid.index(range.low)] |= touch;
    return 1;
  }
  int axis = 0;
  for (int other = 1; other < 3; ++other) {
    if (range.high[other] - range.low[other] > range.high[axis] - range.low[axis]) axis = other;
  }
  CellRange upper = range;
  range.high[axis] = (range.low[axis] + range.high[axis]) / 2;
  upper.low[axis] = range.high[axis] + 1;
  return fill_cells(range, misses, touch, surfaces) + fill_cells(upper, misses, touch, surfaces);
}

// How far a box reaches from its centre along a unit vector.
double half_extent_along(const Box<3>& box, const Point<3>& direction) {
  double half_extent = 0;
  for (int axis = 0; axis < 3; ++axis)
    half_extent += std::abs(direction[axis]) * box.size()[axis] / 2;
  return half_extent;
}

}  // namespace

template <int Dim>
double finest_cell_size(const Box<Dim>& extent, const InputLimits& limits) {
  // The padding can multiply the cells of a thin map.
  const double cells = std::min(default_cells, static_cast<double>(limits.cells) / 32);
  // The lower limit bounds the work on flat or thin meshes, and keeps cells larger than the
  // coordinates' rounding error.
  const double min_size = std::max(norm(extent.size()) / 2000, norm(extent.max) * 1e-12);
  return std::max(Grid<Dim>::cell_size_for(extent, cells), min_size);
}

template <int Dim>
SurfaceCells<Dim> rasterize_points(const Map<Dim>& map, const Box<Dim>& extent, double cell_size,
                                   bool may_grow, const InputLimits& limits) {
  for (;; cell_size *= 1.4) {
    SurfaceCells<Dim> surfaces{Grid<Dim>::over(extent, cell_size, padding, limits), {}};
    surfaces.touched.resize(surfaces.grid.cells());
    for (const Point<Dim>& point : map.points) surfaces.mark(point, by_open_surface);
    const auto touched =
        static_cast<std::size_t>(std::ranges::count(surfaces.touched, by_open_surface));
    if (!may_grow || touched <= std::max<std::size_t>(map.points.size() / points_per_cell, 8))
      return surfaces;
  }
}

// Bisects the facet until it is smaller than a cell, then marks the cells at the corners of its
// bounding box.
template <int Dim>
void rasterize_facet(Facet<Dim> facet, Touch touch, SurfaceCells<Dim>& surfaces) {
  const Box<Dim> box = facet_box<Dim>(facet);
  // With a margin: the corners of a box only just smaller can round to cells two apart.
  if (std::ranges::max(box.size()) < 0.99 * surfaces.grid.cell_size) {
    const auto low = surfaces.grid.locate(box.min);
    const auto high = surfaces.grid.locate(box.max);
    for (int corner = 0; low && high && corner < (1 << Dim); ++corner) {
      auto cell = *low;
      for (int axis = 0; axis < Dim; ++axis) {
        if ((corner >> axis) % 2 != 0) cell[axis] = (*high)[axis];
      }
      surfaces.touched[surfaces.grid.index(cell)] |= touch;
    }
    return;
  }
  const auto edge_length = [&](int edge) { return distance(facet[edge], facet[(edge + 1) % Dim]); };
  int longest = 0;
  for (int edge = 1; edge < Dim; ++edge) {
    if (edge_length(edge) > edge_length(longest)) longest = edge;
  }
  Facet<Dim> other = facet;
  const int next = (longest + 1) % Dim;
  facet[longest] = other[next] = 0.5 * (facet[longest] + facet[next]);
  rasterize_facet<Dim>(facet, touch, surfaces);
  rasterize_facet<Dim>(other, touch, surfaces);
}

void rasterize_solids(const Map<3>& map, Touch touch, SurfaceCells<3>& surfaces) {
  // Thousands of large overlapping solids would take minutes. Past the budget only a solid's centre
  // is marked: it is still an obstacle, but cannot seal a room.
  const std::size_t budget = 16 * surfaces.grid.cells() + 64 * count_solids(map);
  std::size_t steps = 0;
  for_each_solid_box(map, [&](const TiltedBlock& solid) {
    const auto misses = [&](const Box<3>& box) {
      const Point<3> center = solid.pose.undo(0.5 * (box.min + box.max));
      return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
        return std::abs(center[axis]) >
               solid.half_size[axis] + half_extent_along(box, solid.pose.axes[axis]);
      });
    };
    if (steps > budget) return surfaces.mark(solid.pose.offset, touch);
    steps += fill_cells(inner_cells_in(box_around(solid), surfaces.grid), misses, touch, surfaces);
  });
}

void rasterize_half_space(const HalfSpace& half_space, SurfaceCells<3>& surfaces) {
  const auto misses = [&](const Box<3>& box) {
    return half_space.height_of(0.5 * (box.min + box.max)) >
           1.001 * half_extent_along(box, half_space.normal);
  };
  fill_cells(inner_cells_in(surfaces.grid.box(), surfaces.grid), misses, by_half_space, surfaces);
}

template double finest_cell_size(const Box<2>&, const InputLimits&);
template double finest_cell_size(const Box<3>&, const InputLimits&);
template SurfaceCells<2> rasterize_points(const Map<2>&, const Box<2>&, double, bool,
                                          const InputLimits&);
template SurfaceCells<3> rasterize_points(const Map<3>&, const Box<3>&, double, bool,
                                          const InputLimits&);
template void rasterize_facet<2>(Facet<2>, Touch, SurfaceCells<2>&);
template void rasterize_facet<3>(Facet<3>, Touch, SurfaceCells<3>&);

}  // namespace bubblecover::detail
