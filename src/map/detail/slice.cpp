#include "bubblecover/map/detail/slice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/projection.hpp"
#include "bubblecover/map/detail/solids.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover::detail {
namespace {

void slice_facet(const Facet<3>& facet, const HeightBand& band, Map<2>& map,
                 std::vector<Polygon>& footprints) {
  Polygon projection = project_facet(facet, band);
  const std::size_t edges = projection.size() == 2 ? 1 : projection.size();
  for (std::size_t i = 0; i < edges; ++i) {
    map.facets.push_back({projection[i], projection[(i + 1) % projection.size()]});
  }
  if (projection.size() > 2) footprints.push_back(std::move(projection));
}

CellMask<2> slice_mask(const CellMask<3>& mask, const HeightBand& band) {
  const Grid<3>& grid = mask.grid;
  const Placement<3> placement = mask.placement.value_or(Placement<3>());
  int up = 2;
  while (up >= 0 && !is_along_axis(placement.axes[up], 2)) --up;
  if (up < 0) throw InputError("slice needs an upright grid, but transform tilts it");
  const int first = up == 0 ? 1 : 0;
  const int second = up == 2 ? 1 : 2;
  const auto layer_of = [&](double height) {
    const double local = (height - placement.offset[2]) * placement.axes[up][2];
    return std::clamp<double>((local - grid.origin[up]) / grid.cell_size, 0, grid.shape[up]);
  };
  // The tolerance keeps a band that ends on a cell boundary from including the cell beyond it.
  const auto [low, high] = std::minmax({layer_of(band.low), layer_of(band.high)});
  const int begin = std::min(static_cast<int>(low + 1e-9), grid.shape[up] - 1);
  const int end = std::max(static_cast<int>(std::ceil(high - 1e-9)), begin + 1);

  const Grid<2> flat{{grid.origin[first], grid.origin[second]},
                     grid.cell_size,
                     {grid.shape[first], grid.shape[second]}};
  const auto is_clear = [&](std::size_t index) {
    Grid<3>::Cell cell;
    cell[first] = flat.cell(index)[0];
    cell[second] = flat.cell(index)[1];
    for (cell[up] = begin; cell[up] < end; ++cell[up]) {
      if (!mask.free.contains(grid.row(cell), cell[0])) return false;
    }
    return true;
  };
  CellMask<2> sliced{flat, CellRuns::where(flat, is_clear), mask.free_beyond};
  if (mask.placement) {
    sliced.placement = {{Point<2>(placement.axes[first]), Point<2>(placement.axes[second])},
                        Point<2>(placement.offset)};
  }
  return sliced;
}

// Blocks the cells under projected facets. A table top encloses no volume in 3D, but its projection
// is a solid area in 2D.
void block_footprints(CellMask<2>& mask, const std::vector<Polygon>& footprints) {
  std::vector<bool> is_covered(mask.grid.cells());
  PolygonFiller filler(mask.grid);
  for (const Polygon& projection : footprints)
    filler.fill(projection, [&](std::size_t i) { is_covered[i] = true; });
  // Cells on a footprint's boundary stay free, so that distances are measured to its exact edges.
  mask.free = CellRuns::where(mask.grid, [&](std::size_t index) {
    bool inside = is_covered[index];
    if (inside)
      mask.grid.for_each_neighbor(index, [&](std::size_t i) { inside = inside && is_covered[i]; });
    return !inside && mask.free[index];
  });
}

}  // namespace

Map<2> slice_map(const Map<3>& map, const HeightBand& band, std::vector<std::string>& warnings) {
  if (!map.points.empty() && band.low == band.high) {
    throw InputError("a slice of a cloud needs a thickness; give it as [low, high]");
  }
  Map<2> flat;
  flat.point_radius = map.point_radius;
  std::vector<Polygon> footprints;
  flat.bounds = {Point<2>(map.bounds.min), Point<2>(map.bounds.max)};
  for (const Point<3>& point : map.points) {
    if (overlaps_band(band, point[2] - map.point_radius, point[2] + map.point_radius))
      flat.points.emplace_back(point);
  }
  for (const Facet<3>& facet : map.facets) slice_facet(facet, band, flat, footprints);
  project_solids(map, band, flat, warnings);
  const bool lost_all_surfaces = (!map.points.empty() || !map.facets.empty()) &&
                                 flat.points.size() + flat.facets.size() + count_solids(flat) == 0;
  if (lost_all_surfaces || !overlaps_band(band, map.bounds.min[2], map.bounds.max[2])) {
    throw InputError(
        fmt::format("the slice from {} to {} m meets nothing; the map's heights are {} to {} m",
                    format_coordinate(band.low), format_coordinate(band.high),
                    format_coordinate(map.bounds.min[2]), format_coordinate(map.bounds.max[2])));
  }

  if (map.mask)
    flat.mask = slice_mask(
        *map.mask, {std::max(band.low, map.bounds.min[2]), std::min(band.high, map.bounds.max[2])});
  if (map.mask && !footprints.empty()) block_footprints(*flat.mask, footprints);
  return flat;
}

}  // namespace bubblecover::detail
