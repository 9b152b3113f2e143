#include "bubblecover/map/scans.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/detail/polygon_filler.hpp"

namespace bubblecover {
namespace {

struct PlacedScan {
  Point<2> origin;
  std::vector<Point<2>> returns;
  detail::Polygon visible_polygon;
};

Point<2> heading(double angle) { return {portable::cos(angle), portable::sin(angle)}; }

PlacedScan place_scan(const LaserScan& scan, std::size_t number, const ScanOptions& options) {
  if (!std::isfinite(norm(scan.position) + scan.yaw)) {
    throw InputError(fmt::format("the pose of scan {} is not finite", number));
  }
  const Point<2> origin = scan.position + options.sensor_offset.value_or(0) * heading(scan.yaw);
  PlacedScan placed{origin, {}, {origin}};
  Point<2> last_direction;
  double last_range = 0;
  for (std::size_t i = 0; i < scan.beams.size(); ++i) {
    auto [angle, range] = scan.beams[i];
    if (!std::isfinite(scan.yaw + angle)) {
      throw InputError(fmt::format("the angle of beam {} is not finite", i + 1));
    }
    if (!(range > 0 && range < options.max_range.value_or(HUGE_VAL))) range = 0;
    const Point<2> direction = heading(scan.yaw + angle);
    if (range > 0) placed.returns.push_back(origin + range * direction);
    // The wedge between two beams ends at the nearer return, so that it never includes space hidden
    // behind a corner.
    const double wedge_range = std::min(range, last_range);
    if (i > 0)
      placed.visible_polygon.insert(
          placed.visible_polygon.end(),
          {origin + wedge_range * last_direction, origin + wedge_range * direction});
    last_direction = direction;
    last_range = range;
  }
  return placed;
}

using CellCounts = std::vector<std::uint32_t>;

// For each cell, how many scans have a return in it or in a neighbour. Neighbours count because
// poses are not accurate to a cell.
CellCounts count_hits(const std::vector<PlacedScan>& placed_scans, const Grid<2>& grid) {
  CellCounts hits(grid.cells());
  std::vector<std::size_t> cells;
  for (const PlacedScan& placed : placed_scans) {
    cells.clear();
    for (const Point<2>& point : placed.returns) {
      const auto cell = grid.locate(point);
      for (int around = 0; cell && around < 9; ++around) {
        const Grid<2>::Cell beside{(*cell)[0] + around % 3 - 1, (*cell)[1] + around / 3 - 1};
        if (grid.holds(beside)) cells.push_back(grid.index(beside));
      }
    }
    std::ranges::sort(cells);
    cells.erase(std::ranges::unique(cells).begin(), cells.end());
    for (const std::size_t cell : cells) ++hits[cell];
  }
  return hits;
}

}  // namespace

ScannedMap map_from_scans(const std::vector<LaserScan>& scans, const ScanOptions& options,
                          double cell_size, const InputLimits& limits) {
  Map<2> map;
  map.bounds = Box<2>::empty();
  // A wedge's corners need not be returns, so they can stick out of the bounds.
  auto extent = Box<2>::empty();
  std::vector<PlacedScan> placed_scans;
  for (std::size_t i = 0; i < scans.size(); i += std::max(options.stride, 1)) {
    const PlacedScan& placed = placed_scans.emplace_back(place_scan(scans[i], i + 1, options));
    map.points.insert(map.points.end(), placed.returns.begin(), placed.returns.end());
    map.bounds.include(placed.origin);
    for (const Point<2>& corner : placed.visible_polygon) extent.include(corner);
  }
  if (map.points.empty()) throw InputError("no beam of any scan hit anything");
  for (const Point<2>& point : map.points) {
    map.bounds.include(point);
    extent.include(point);
  }

  const auto grid = Grid<2>::over(extent, cell_size, 1, limits);
  CellCounts times_seen(grid.cells());
  detail::PolygonFiller filler(grid);
  for (const PlacedScan& placed : placed_scans)
    filler.fill(placed.visible_polygon, [&](std::size_t cell) { ++times_seen[cell]; });

  std::size_t passers_by = 0;
  if (const double min_fraction = options.min_hit_share.value_or(0); min_fraction > 0) {
    const CellCounts hits = count_hits(placed_scans, grid);
    passers_by = std::erase_if(map.points, [&](const Point<2>& point) {
      const auto cell = grid.locate(point);
      return cell && hits[grid.index(*cell)] < min_fraction * times_seen[grid.index(*cell)];
    });
    if (map.points.empty()) throw InputError("min_hit_share drops every return; lower it");
  }
  // Cells with a return count as free, so that distances are measured to the returns rather than to
  // the faces of unseen cells.
  for (const Point<2>& point : map.points) {
    if (const auto cell = grid.locate(point)) times_seen[grid.index(*cell)] = 1;
  }
  map.mask = {grid, CellRuns::where(grid, [&](std::size_t cell) { return times_seen[cell] > 0; })};
  return {std::move(map), passers_by};
}

}  // namespace bubblecover
