#include "bubblecover/map/detail/slice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/detail/polygon_filler.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover::detail {
namespace {

bool reaches(const HeightBand& band, double bottom, double top) {
  return bottom <= band.high && top > band.low;
}

// Half the width of a circle's widest chord within the band, or 0.
double half_chord(const HeightBand& band, double center, double radius) {
  const double gap = std::clamp(center, band.low, band.high) - center;
  return std::sqrt(std::max(radius * radius - gap * gap, 0.0));
}

// The part of a polygon in which `side` * (z - `height`) is not negative.
std::vector<Point<3>> clip_at(const std::vector<Point<3>>& polygon, double height, double side) {
  std::vector<Point<3>> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point<3>& a = polygon[i];
    const Point<3>& b = polygon[(i + 1) % polygon.size()];
    if (side * (a[2] - height) >= 0) kept.push_back(a);
    if (std::min(a[2], b[2]) < height && height < std::max(a[2], b[2])) {
      kept.push_back(a + (height - a[2]) / (b[2] - a[2]) * (b - a));
      kept.back()[2] = height;
    }
  }
  return kept;
}

void slice_facet(const Facet<3>& facet, const HeightBand& band, Map<2>& map,
                 std::vector<Polygon>& covered) {
  const auto [bottom, top] = std::minmax({facet[0][2], facet[1][2], facet[2][2]});
  if (!reaches(band, bottom, top)) return;
  Polygon shadow;
  for (const Point<3>& corner :
       clip_at(clip_at({facet.begin(), facet.end()}, band.low, 1), band.high, -1)) {
    shadow.emplace_back(corner);
  }
  const std::size_t edges = shadow.size() == 2 ? 1 : shadow.size();
  for (std::size_t i = 0; i < edges; ++i) {
    map.facets.push_back({shadow[i], shadow[(i + 1) % shadow.size()]});
  }
  if (shadow.size() > 2) covered.push_back(std::move(shadow));
}

// False if the shadow is only a box around the true one.
bool slice_cylinder(const Cylinder& cylinder, const HeightBand& band, Map<2>& map) {
  const auto& [center, axis, half_height, radius] = cylinder;
  const double level = portable::hypot(axis[0], axis[1]);
  const double rise = std::abs(axis[2]) * half_height + level * radius;
  if (!reaches(band, center[2] - rise, center[2] + rise)) return true;
  if (runs_along(axis, 2)) {
    map.balls.push_back({Point<2>(center), radius});
    return true;
  }
  const double yaw = portable::atan2(axis[1], axis[0]);
  if (std::abs(axis[2]) < 1e-12) {
    map.blocks.push_back(
        {Point<2>(center), {half_height, half_chord(band, center[2], radius)}, yaw});
    return true;
  }
  const auto along = [&](double height) {
    return std::clamp((height - cylinder.center[2]) / cylinder.axis[2], -cylinder.half_height,
                      cylinder.half_height);
  };
  const double from = along(band.low - level * radius);
  const double to = along(band.high + level * radius);
  const double half_length = std::abs(to - from) / 2 * level + std::abs(axis[2]) * radius;
  map.blocks.push_back({Point<2>(center + (from + to) / 2 * axis), {half_length, radius}, yaw});
  return false;
}

CellMask<2> slice_mask(const CellMask<3>& mask, const HeightBand& band) {
  const Grid<3>& grid = mask.grid;
  const Placement<3> placement = mask.placement.value_or(Placement<3>());
  int up = 2;
  while (up >= 0 && !runs_along(placement.axes[up], 2)) --up;
  if (up < 0) throw InputError("slice needs an upright grid, but transform tilts it");
  const int first = up == 0 ? 1 : 0;
  const int second = up == 2 ? 1 : 2;
  const auto layer_of = [&](double height) {
    const double local = (height - placement.offset[2]) * placement.axes[up][2];
    return std::clamp<double>((local - grid.origin[up]) / grid.cell_size, 0, grid.shape[up]);
  };
  // A band that ends on the side of a cell, but for rounding, stays out of that cell.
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

// A face such as a table's top has no inside in 3D, but its shadow has.
void block_covered(CellMask<2>& mask, const std::vector<Polygon>& covered) {
  std::vector<bool> under(mask.grid.cells());
  PolygonFiller filler(mask.grid);
  for (const Polygon& shadow : covered)
    filler.fill(shadow, [&](std::size_t i) { under[i] = true; });
  // The rim stays free, so that the shadows' own edges set the distance.
  mask.free = CellRuns::where(mask.grid, [&](std::size_t index) {
    bool inside = under[index];
    if (inside)
      mask.grid.for_each_neighbor(index, [&](std::size_t i) { inside = inside && under[i]; });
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
  std::vector<Polygon> covered;
  flat.bounds = {Point<2>(map.bounds.min), Point<2>(map.bounds.max)};
  for (const Point<3>& point : map.points) {
    if (reaches(band, point[2] - map.point_radius, point[2] + map.point_radius))
      flat.points.emplace_back(point);
  }
  for (const Facet<3>& facet : map.facets) slice_facet(facet, band, flat, covered);
  const bool lost_all_surfaces =
      (!map.points.empty() || !map.facets.empty()) && flat.points.empty() && flat.facets.empty();
  if (lost_all_surfaces || !reaches(band, map.bounds.min[2], map.bounds.max[2])) {
    throw InputError(fmt::format(
        "the slice from {:g} to {:g} m meets nothing; the map's heights are {:g} to {:g} m",
        band.low, band.high, map.bounds.min[2], map.bounds.max[2]));
  }

  for (const auto& [center, half_size, yaw] : map.blocks) {
    if (!reaches(band, center[2] - half_size[2], center[2] + half_size[2])) continue;
    flat.blocks.push_back({Point<2>(center), Point<2>(half_size), yaw});
  }
  for (const auto& [center, radius] : map.balls) {
    const double half = half_chord(band, center[2], radius);
    if (half > 0) flat.balls.push_back({Point<2>(center), half});
  }
  bool exact = true;
  for (const Cylinder& cylinder : map.cylinders)
    exact = slice_cylinder(cylinder, band, flat) && exact;
  if (!exact) warnings.emplace_back("the slice has a box in place of each slanted cylinder");
  if (map.mask)
    flat.mask = slice_mask(
        *map.mask, {std::max(band.low, map.bounds.min[2]), std::min(band.high, map.bounds.max[2])});
  if (map.mask && !covered.empty()) block_covered(*flat.mask, covered);
  return flat;
}

}  // namespace bubblecover::detail
