#include "bubblecover/map/free_space/rasterized_map.hpp"

#include "bubblecover/map/detail/point_spacing.hpp"
#include "bubblecover/map/free_space/free_point.hpp"

namespace bubblecover::detail {

template <int Dim>
RasterizedMap<Dim>::RasterizedMap(const Map<Dim>& map, const FreeSideRequest<Dim>& request)
    : is_cloud(map.facets.empty() && request.surfaces != Surfaces::collision),
      extent(shape_extent(map)) {
  const bool are_splats = request.surfaces == Surfaces::splats;
  double min_cell_size = 0;
  if constexpr (Dim == 3) {
    if (are_splats) extent = splat_extent(map);
    if (are_splats) min_cell_size = splat_gap(map);
  }
  const double cell_size =
      request.cell_size.value_or(std::max(finest_cell_size(extent, request.limits), min_cell_size));
  surfaces =
      rasterize_points(map, extent, cell_size, is_cloud && !request.cell_size, request.limits);

  std::vector<Touch> touches(map.facets.size(), by_open_surface);
  std::vector<Shell> shells;
  if constexpr (Dim == 3) {
    shells = find_shells(map.facets);
    for (const Shell& shell : shells) {
      for (const std::uint32_t facet : shell.facets) touches[facet] = by_solid;
    }
    rasterize_solids(map, are_splats ? by_open_surface : by_solid, surfaces);
    for (const HalfSpace& each : request.half_spaces) rasterize_half_space(each, surfaces);
  }
  for (std::size_t i = 0; i < touches.size(); ++i)
    rasterize_facet<Dim>(map.facets[i], touches[i], surfaces);

  const auto with_floor = [&] {
    SurfaceCells<Dim> copy = surfaces;
    if constexpr (Dim == 3) {
      if (!is_cloud && map.bounds.min[2] >= extent.min[2])
        rasterize_half_space({extent.min, {0, 0, 1}}, copy);
    }
    return copy;
  };
  if (request.free_point) seed = cell_of_free_point(*request.free_point, map, with_floor());
  if constexpr (Dim == 3) nesting = nest_shells(map.facets, shells, seed, surfaces);
  with_floor_plane = with_floor();
}

template struct RasterizedMap<2>;
template struct RasterizedMap<3>;

}  // namespace bubblecover::detail
