#include "bubblecover/pipeline/store/map_drawing.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/map/border_cells.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t max_drawn_points = 100'000;
constexpr std::size_t max_drawn_facets = 300'000;
constexpr double pixels = 1e6;

template <int Dim>
void put(Reals& values, const Point<Dim>& point) {
  values.insert(values.end(), point.begin(), point.end());
}

void put(Reals& values, double number) { values.push_back(number); }

// Writes an evenly spaced subset of at most `max_shapes`. `flatten(shape, row)` passes one shape's
// numbers to `row`.
template <class Shape, class Flatten>
void write_shapes(const Group& group, const char* name, const std::vector<Shape>& shapes,
                  std::size_t max_shapes, std::vector<std::size_t> shape, Flatten flatten) {
  Reals values;
  const auto row = [&](const auto&... parts) { (put(values, parts), ...); };
  const std::size_t kept = std::min(shapes.size(), max_shapes);
  for (std::size_t i = 0; i < kept; ++i) flatten(shapes[i * shapes.size() / kept], row);
  group.write_array(name, values, std::move(shape));
}

void write_free_pixels(const Group& group, const Field<2>& exact) {
  const auto grid = Grid<2>::over(exact.bounds(), Grid<2>::cell_size_for(exact.bounds(), pixels));
  std::vector<std::uint8_t> free(grid.cells());
  for (std::size_t index = 0; index < free.size();) {
    const auto cell = grid.cell(index);
    const double obstacle_distance = exact.distance(grid.center(cell));
    const auto run = static_cast<std::size_t>(std::clamp<double>(
        std::ceil(obstacle_distance / grid.cell_size), 1, grid.shape[0] - cell[0]));
    std::fill_n(&free[index], run, obstacle_distance > 0 ? 1 : 0);
    index += run;
  }
  group.write_array("free", free, {static_cast<std::size_t>(grid.shape[0])});
  group.set_numbers("free_origin", grid.origin);
  group.set("free_cell_size", grid.cell_size);
}

// A voxel map is drawn as a cloud.
template <int Dim>
std::vector<Point<Dim>> border_centers(const CellMask<Dim>& mask) {
  std::vector<Point<Dim>> centers;
  for (auto [cell, length] : border_cells(mask)) {
    for (; length > 0; --length, ++cell[0]) centers.push_back(mask.to_map(mask.grid.center(cell)));
  }
  return centers;
}

template <int Dim>
void write_geometry(const Group& group, const Map<Dim>& map, const MapField& exact) {
  group.set("dimension", Dim);
  group.set_numbers("bounds_min", map.bounds.min);
  group.set_numbers("bounds_max", map.bounds.max);
  write_shapes(group, "points", Dim == 3 && map.is_grid() ? border_centers(*map.mask) : map.points,
               max_drawn_points, {Dim}, [](const Point<Dim>& point, auto row) { row(point); });
  write_shapes(group, "facets", map.facets, max_drawn_facets, {Dim, Dim},
               [](const Facet<Dim>& facet, auto row) { std::apply(row, facet); });
  write_shapes(
      group, "blocks", map.blocks, max_drawn_facets, {2 * Dim + 1},
      [](const Block<Dim>& block, auto row) { row(block.center, block.half_size, block.yaw); });
  write_shapes(group, "balls", map.balls, max_drawn_facets, {Dim + 1},
               [](const Ball<Dim>& ball, auto row) { row(ball.center, ball.radius); });
  write_shapes(group, "cylinders", map.cylinders, max_drawn_facets, {8},
               [](const Cylinder& each, auto row) {
                 row(each.center, each.axis, each.half_height, each.radius);
               });
  const auto posed = [](const auto& shape, auto row) {
    const auto& [pose, lengths] = shape;
    row(pose.offset, pose.axes[0], pose.axes[1], pose.axes[2], lengths);
  };
  write_shapes(group, "tilted_blocks", map.tilted_blocks, max_drawn_facets, {5, 3}, posed);
  write_shapes(group, "ellipsoids", map.ellipsoids, max_drawn_points, {5, 3}, posed);
  if constexpr (Dim == 2) write_free_pixels(group, *std::get<FieldPointer<2>>(exact));
}

}  // namespace

void write_map_drawing(const Group& group, const LoadedMap& map) {
  const MapFile& file = map.ingested.file;
  group.set("path", map.path.string());
  group.set("sha256", map.ingested.sha256);
  group.set("format", file.format);
  group.set("free_space", file.free_space);
  group.set("warnings", Json(file.warnings));
  std::visit([&](const auto& read) { write_geometry(group, read, map.exact); }, file.map);
}

}  // namespace bubblecover
