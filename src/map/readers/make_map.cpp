#include "bubblecover/map/readers/make_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/triangulate.hpp"
#include "bubblecover/map/readers/no_returns.hpp"

namespace bubblecover::detail {

bool is_finite(const Point<3>& point) {
  return std::ranges::all_of(point, [](double value) { return std::isfinite(value); });
}

ParsedMap make_cloud_map(std::vector<Point<3>> points, const Source& source,
                         const Point<3>& sensor) {
  if (points.empty()) source.fail("the file holds no points");
  // Depth cameras write NaN where they measured nothing.
  const auto dropped =
      std::erase_if(points, [](const Point<3>& point) { return !is_finite(point); });
  if (points.empty()) source.fail("no point is finite");
  ParsedMap file;
  if (dropped > 0)
    file.warnings.push_back(fmt::format("dropped {} points that are not finite", dropped));
  drop_no_returns(points, sensor, source, file.warnings);
  auto& cloud = file.map.emplace<Map<3>>();
  cloud.points = std::move(points);
  cloud.bounds = surface_extent(cloud);
  return file;
}

void MeshParts::add(const std::vector<Point<3>>& corners) {
  if (corners.size() == 1) return points.push_back(corners[0]);
  if (corners.size() == 3) return triangles.push_back({corners[0], corners[1], corners[2]});
  triangulate(corners, corners.size() == 2 ? lines : triangles);
}

ParsedMap make_mesh_map(MeshParts parts, const Source& source) {
  if (parts.size() == 0) {
    source.fail(source.submesh.empty()
                    ? "the file holds no mesh"
                    : fmt::format("the mesh has no part \"{}\"", excerpt(source.submesh)));
  }
  if (parts.size() == parts.points.size()) return make_cloud_map(std::move(parts.points), source);
  ParsedMap file;
  auto& mesh = file.map.emplace<Map<3>>();
  mesh.facets = std::move(parts.triangles);
  std::vector<Facet<3>> loose = parts.lines;
  for (const Point<3>& point : parts.points) loose.push_back({point, point, point});
  if (!mesh.facets.empty() && !loose.empty()) {
    const Box<3> faces = surface_extent(mesh);
    const Box<3> near = faces.inflated(Point<3>::filled(3, std::ranges::max(faces.size())));
    const auto is_far = [&](const Facet<3>& each) {
      return are_disjoint(facet_box<3>(each), near);
    };
    // A few distant lines and points are probably guides left by a modelling program. If they
    // outnumber the faces, they are more likely part of the map.
    const bool are_guides =
        std::ranges::count_if(loose, is_far) < std::ssize(mesh.facets) && !source.options.bounds;
    const std::size_t dropped = are_guides ? std::erase_if(loose, is_far) : 0;
    file.warnings.push_back(fmt::format(
        "the mesh has {} loose lines and {} loose points, which belong to no face; {} far from all "
        "faces are dropped, and {} are kept as obstacles",
        parts.lines.size(), parts.points.size(), dropped, loose.size()));
  }
  mesh.facets.insert(mesh.facets.end(), loose.begin(), loose.end());
  mesh.bounds = surface_extent(mesh);
  return file;
}

ParsedMap make_indexed_mesh_map(IndexedMesh mesh, const Source& source) {
  const bool is_whole = source.submesh.empty();
  if (mesh.corners.empty() && is_whole) return make_cloud_map(std::move(mesh.vertices), source);
  MeshParts parts;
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
    parts.add(polygon);
  }
  // If every face is a single point, the file is really a point cloud.
  if (parts.size() == parts.points.size() && is_whole)
    return make_cloud_map(std::move(mesh.vertices), source);
  ParsedMap file = make_mesh_map(std::move(parts), source);
  if (const auto unused = std::ranges::count(used, false); unused > 0 && is_whole) {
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

template <int Dim>
Grid<Dim> checked_grid(const std::array<double, Dim>& shape, const InputLimits& limits,
                       std::string_view place) {
  // Each row costs memory, however short it is.
  double cells = std::max(shape[0], 16.0);
  for (int axis = 1; axis < Dim; ++axis) cells *= shape[axis];
  limits.check_cells(cells, place);
  // Keeps indices within an int, even after cells are split into subcells.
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
ParsedMap make_grid_map(CellMask<Dim> mask, std::string free_cells) {
  ParsedMap file;
  auto& map = file.map.emplace<Map<Dim>>();
  map.bounds = mask.extent();
  map.mask = std::move(mask);
  file.free_space = std::move(free_cells);
  return file;
}

template <int Dim>
ParsedMap make_grid_map_with_unknown(CellMask<Dim> mask, std::size_t unknown_cells,
                                     const Source& source) {
  if (unknown_cells == mask.grid.cells()) source.fail("every cell of the map is unknown");
  const bool is_free = mask.free_beyond = source.options.unknown == Unknown::free;
  ParsedMap file = make_grid_map(std::move(mask), is_free ? "the cells that are free or unknown"
                                                          : "the cells known to be free");
  file.unknown_cells = unknown_cells;
  return file;
}

template Grid<2> checked_grid<2>(const std::array<double, 2>&, const InputLimits&,
                                 std::string_view);
template Grid<3> checked_grid<3>(const std::array<double, 3>&, const InputLimits&,
                                 std::string_view);
template ParsedMap make_grid_map(CellMask<2>, std::string);
template ParsedMap make_grid_map(CellMask<3>, std::string);
template ParsedMap make_grid_map_with_unknown(CellMask<2>, std::size_t, const Source&);
template ParsedMap make_grid_map_with_unknown(CellMask<3>, std::size_t, const Source&);

}  // namespace bubblecover::detail
