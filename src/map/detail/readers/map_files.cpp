#include "bubblecover/map/detail/readers/map_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/map/detail/triangulate.hpp"

namespace bubblecover::detail {

bool is_finite(const Point<3>& point) {
  return std::ranges::all_of(point, [](double value) { return std::isfinite(value); });
}

MapFile cloud_file(std::vector<Point<3>> points, const Source& source) {
  if (points.empty()) source.fail("the file holds no points");
  // Depth cameras write NaN where they measured nothing.
  const auto dropped =
      std::erase_if(points, [](const Point<3>& point) { return !is_finite(point); });
  if (points.empty()) source.fail("no point is finite");
  MapFile file;
  if (dropped > 0)
    file.warnings.push_back(fmt::format("dropped {} points that are not finite", dropped));
  auto& cloud = file.map.emplace<Map<3>>();
  cloud.points = std::move(points);
  cloud.bounds = surface_extent(cloud);
  return file;
}

MapFile mesh_file(std::vector<Facet<3>> triangles) {
  MapFile file;
  auto& mesh = file.map.emplace<Map<3>>();
  mesh.facets = std::move(triangles);
  mesh.bounds = surface_extent(mesh);
  return file;
}

MapFile indexed_mesh_file(IndexedMesh mesh, const Source& source) {
  if (mesh.corners.empty()) return cloud_file(std::move(mesh.vertices), source);
  std::vector<Facet<3>> triangles;
  std::vector<bool> used(mesh.vertices.size());
  std::vector<Point<3>> polygon;
  auto corner = mesh.corners.begin();
  for (const std::size_t size : mesh.face_sizes) {
    for (polygon.clear(); polygon.size() < size; ++corner) {
      polygon.push_back(mesh.vertices[*corner]);
      used[*corner] = true;
      if (!is_finite(polygon.back()))
        source.fail(fmt::format("vertex {} is not finite, and a face uses it", *corner));
    }
    triangulate(polygon, triangles);
  }
  MapFile file = mesh_file(std::move(triangles));
  if (const auto unused = std::ranges::count(used, false); unused > 0) {
    file.warnings.push_back(fmt::format("dropped {} vertices that no face uses", unused));
  }
  return file;
}

Point<3> read_vertex(Lines& lines) {
  const auto& words = lines.words();
  if (words.size() < 4) lines.fail("a vertex needs 3 coordinates");
  const auto number = [&](int word) { return lines.finite_number(words[word], "a coordinate"); };
  return {number(1), number(2), number(3)};
}

MapFile scans_file(const std::vector<LaserScan>& scans, const ScanOptions& defaults,
                   const Source& source) {
  const ReadOptions& options = source.options;
  // The options are in metres, and the scans are not scaled yet.
  ScanOptions chosen = options.scans;
  chosen.sensor_offset = chosen.sensor_offset.value_or(*defaults.sensor_offset) / options.scale;
  if (chosen.max_range) *chosen.max_range /= options.scale;
  if (!chosen.min_hit_share) chosen.min_hit_share = defaults.min_hit_share;
  const double cell_size = options.cell_size.value_or(0.05) / options.scale;
  auto [map, passers_by] = source.naming_the_file(
      [&] { return map_from_scans(scans, chosen, cell_size, options.limits); });

  MapFile file;
  if (passers_by > 0) {
    file.warnings.push_back(
        fmt::format("dropped {} of {} returns as passers-by, since most scans saw through them; a "
                    "min_hit_share of 0 keeps them",
                    passers_by, passers_by + map.points.size()));
  }
  file.free_space = "what the scans saw";
  if (options.unknown == Unknown::free) {
    map.mask.reset();
    file.free_space = describe(FreeSpace::everywhere);
  }
  file.map = std::move(map);
  return file;
}

template <int Dim>
Grid<Dim> checked_grid(const std::array<double, Dim>& shape, const InputLimits& limits,
                       std::string_view place) {
  // Each row costs memory, however short it is.
  double cells = std::max(shape[0], 16.0);
  for (int axis = 1; axis < Dim; ++axis) cells *= shape[axis];
  limits.check_cells(cells, place);
  // Leaves room to count the parts of a cell in an int.
  constexpr double longest_side = 1e8;
  if (std::ranges::min(shape) < 1 || std::ranges::max(shape) > longest_side) {
    throw InputError(
        fmt::format("{}: each side of a grid must have 1 to {:g} cells", place, longest_side));
  }
  Grid<Dim> grid;
  for (int axis = 0; axis < Dim; ++axis) grid.shape[axis] = static_cast<int>(shape[axis]);
  return grid;
}

template <int Dim>
MapFile grid_file(CellMask<Dim> mask, std::string free_cells) {
  MapFile file;
  auto& map = file.map.emplace<Map<Dim>>();
  map.bounds = mask.extent();
  map.mask = std::move(mask);
  file.free_space = std::move(free_cells);
  return file;
}

template <int Dim>
MapFile grid_file_with_unknown(CellMask<Dim> mask, std::size_t unknown_cells,
                               const Source& source) {
  if (unknown_cells == mask.grid.cells()) source.fail("every cell of the map is unknown");
  const bool is_free = mask.free_beyond = source.options.unknown == Unknown::free;
  MapFile file = grid_file(std::move(mask), is_free ? "the cells that are free or unknown"
                                                    : "the cells known to be free");
  file.unknown_cells = unknown_cells;
  return file;
}

template Grid<2> checked_grid<2>(const std::array<double, 2>&, const InputLimits&,
                                 std::string_view);
template Grid<3> checked_grid<3>(const std::array<double, 3>&, const InputLimits&,
                                 std::string_view);
template MapFile grid_file(CellMask<2>, std::string);
template MapFile grid_file(CellMask<3>, std::string);
template MapFile grid_file_with_unknown(CellMask<2>, std::size_t, const Source&);
template MapFile grid_file_with_unknown(CellMask<3>, std::size_t, const Source&);

}  // namespace bubblecover::detail
