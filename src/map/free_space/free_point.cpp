#include "bubblecover/map/free_space/free_point.hpp"

#include <fmt/format.h>

#include "bubblecover/geometry/detail/ray.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

template <int Dim>
std::size_t cell_of_free_point(const Point<Dim>& point, const Map<Dim>& map,
                               const SurfaceCells<Dim>& surfaces) {
  constexpr int search_radius = 3;
  const Grid<Dim>& grid = surfaces.grid;
  const auto own = grid.locate(point);
  if (!own) return 0;
  if (surfaces.touched[grid.index(*own)] == 0) return grid.index(*own);

  const Box<Dim> near = Box<Dim>{point, point}.inflated(
      Point<Dim>::filled(Dim, (search_radius + 1) * grid.cell_size));
  std::vector<Facet<Dim>> facets;
  std::ranges::copy_if(map.facets, std::back_inserter(facets), [&](const Facet<Dim>& facet) {
    return !are_disjoint(facet_box<Dim>(facet), near);
  });
  std::optional<std::size_t> nearest;
  double min_distance = no_hit;
  const auto steps = Grid<Dim>::over({}, 1, search_radius);
  for (std::size_t i = 0; i < steps.cells(); ++i) {
    auto cell = steps.cell(i);
    for (int axis = 0; axis < Dim; ++axis) cell[axis] += (*own)[axis] - search_radius;
    if (!grid.holds(cell) || surfaces.touched[grid.index(cell)] != 0) continue;
    const double length = distance(point, grid.center(cell));
    const Ray<Dim> ray{point, (1 / length) * (grid.center(cell) - point)};
    const auto blocks_ray = [&](const Facet<Dim>& facet) { return range_to(ray, facet) < length; };
    if (length >= min_distance || std::ranges::any_of(facets, blocks_ray)) continue;
    nearest = grid.index(cell);
    min_distance = length;
  }
  if (nearest) return *nearest;
  throw InputError(fmt::format(
      "free_point {} is in an obstacle, or too close to one for cells of {:.3g} m; give a point "
      "with more room around it, or lower cell_size",
      format_position(point), grid.cell_size));
}

template std::size_t cell_of_free_point(const Point<2>&, const Map<2>&, const SurfaceCells<2>&);
template std::size_t cell_of_free_point(const Point<3>&, const Map<3>&, const SurfaceCells<3>&);

}  // namespace bubblecover::detail
