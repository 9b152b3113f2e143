#include "bubblecover/map/free_space.hpp"

#include <algorithm>

#include "bubblecover/geometry/components.hpp"
#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/detail/surface_cells.hpp"

namespace bubblecover {
namespace {

using detail::SurfaceCells;

// From outside a wall at most half of all views are blocked; from inside a room, nearly all.
// Just above half closes a hole near the wall's plane, where more would cut a cone into the room.
constexpr double enclosed_share = 0.57;
// A real scan with holes in its walls and ceiling reaches 0.87; a wood of sparse trees 0.7.
constexpr double least_enclosure = 0.8;
// A smaller cavity beside a room is taken for the inside of a pillar or a cupboard.
constexpr double least_room_share = 0.25;
// Smaller pockets are gaps in clutter. Blocking them would only distort the distance.
constexpr std::size_t least_blocked_cells = 64;

template <int Dim>
struct Rooms {
  std::vector<bool> cells;
  std::size_t count = 0;
  double volume = 0;
  /// The share of all views from the rooms that end on a surface.
  double enclosure = 0;
  Box<Dim> extent = Box<Dim>::empty();
};

// The cells of a set and their neighbours by face.
template <int Dim, class Cells>
Cells thickened(const Grid<Dim>& grid, const Cells& cells) {
  Cells thick = cells;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i]) grid.for_each_neighbor(i, [&](std::size_t next) { thick[next] = cells[i]; });
  }
  return thick;
}

template <int Dim>
Rooms<Dim> find_rooms(const SurfaceCells<Dim>& surfaces, bool is_cloud) {
  const Grid<Dim>& grid = surfaces.grid;
  // Views slip between the points of a cloud, so its walls gain a layer and give it back after.
  const SurfaceCells<Dim> walls{grid,
                                is_cloud ? thickened(grid, surfaces.touched) : surfaces.touched};
  const std::vector<std::uint8_t> blocked = detail::count_blocked_views(walls);
  Rooms<Dim> rooms;
  rooms.cells.resize(grid.cells());
  for (std::size_t i = 0; i < grid.cells(); ++i) {
    rooms.cells[i] =
        walls.touched[i] == 0 && blocked[i] >= enclosed_share * detail::view_directions<Dim>;
  }
  // The layer is `Dim` steps deep in a corner.
  for (int step = 0; is_cloud && step < Dim; ++step) {
    const std::vector<bool> near = thickened(grid, rooms.cells);
    for (std::size_t i = 0; i < grid.cells(); ++i) {
      if (near[i] && walls.touched[i] != surfaces.touched[i]) rooms.cells[i] = true;
    }
  }
  const Components parts = connected_components(grid, rooms.cells);
  if (parts.sizes.empty()) return rooms;
  const double least = least_room_share * static_cast<double>(parts.sizes[parts.largest()]);
  const auto is_room = [&](std::size_t size) { return static_cast<double>(size) >= least; };
  rooms.count = std::ranges::count_if(parts.sizes, is_room);
  double cells = 0;
  for (std::size_t i = 0; i < grid.cells(); ++i) {
    rooms.cells[i] = parts.labels[i] >= 0 && is_room(parts.sizes[parts.labels[i]]);
    if (!rooms.cells[i]) continue;
    cells += 1;
    rooms.enclosure += blocked[i];
    rooms.extent.include(grid.center(grid.cell(i)));
  }
  rooms.enclosure /= cells * detail::view_directions<Dim>;
  rooms.volume = cells * portable::pow(grid.cell_size, Dim);
  return rooms;
}

template <int Dim>
double share_of_surface_around(const Rooms<Dim>& rooms, const SurfaceCells<Dim>& surfaces) {
  const Box<Dim> box = rooms.extent.inflated(Point<Dim>::filled(Dim, 4 * surfaces.grid.cell_size));
  double all = 0;
  double around = 0;
  for (std::size_t i = 0; i < surfaces.touched.size(); ++i) {
    if (surfaces.touched[i] == 0) continue;
    all += 1;
    if (box.depth(surfaces.grid.center(surfaces.grid.cell(i))) > 0) around += 1;
  }
  return around / all;
}

// The volume of closed solids whose faces are wound outwards; negative if they are wound inwards.
template <int Dim>
double signed_volume(const Map<Dim>& map, const Point<Dim>& origin) {
  double volume = 0;
  if constexpr (Dim == 3) {
    for (const auto& [a, b, c] : map.facets) {
      volume += dot(a - origin, cross(b - origin, c - origin)) / 6;
    }
  }
  return volume;
}

template <int Dim>
bool is_interior(const Map<Dim>& map, const Rooms<Dim>& rooms, const SurfaceCells<Dim>& surfaces) {
  if (rooms.enclosure < least_enclosure || share_of_surface_around(rooms, surfaces) < 0.7)
    return false;
  // Bounds far beyond the surfaces ask for the space around an object.
  const Box<Dim> extent = surface_extent(map);
  if (map.bounds.volume() > 2 * extent.volume()) return false;
  const bool has_company = rooms.count > 1 || rooms.extent.volume() < 0.5 * extent.volume();
  const bool separate_solids =
      has_company && rooms.volume < 0.7 * extent.volume() &&
      signed_volume(map, 0.5 * (extent.min + extent.max)) > rooms.volume / 2;
  return !separate_solids;
}

// Frees the surfaces' own cells and the small pockets, and blocks the rest of what is not `open`.
template <int Dim>
CellMask<Dim> mask_around(const std::vector<bool>& open, const SurfaceCells<Dim>& surfaces) {
  std::vector<bool> closed(open.size());
  for (std::size_t i = 0; i < open.size(); ++i) closed[i] = !open[i] && surfaces.touched[i] == 0;
  const Components parts = connected_components(surfaces.grid, closed);
  const auto is_free = [&](std::size_t i) {
    return !closed[i] || parts.sizes[parts.labels[i]] < least_blocked_cells;
  };
  return {surfaces.grid, CellRuns::where(surfaces.grid, is_free), open[0]};
}

template <int Dim>
std::vector<bool> cells_open_to_outside(const SurfaceCells<Dim>& surfaces) {
  std::vector<bool> open(surfaces.touched.begin(), surfaces.touched.end());
  open.flip();
  const Components parts = connected_components(surfaces.grid, open);
  for (std::size_t i = 0; i < open.size(); ++i) open[i] = parts.labels[i] == parts.labels[0];
  return open;
}

}  // namespace

template <int Dim>
FreeSpace mark_free_space(Map<Dim>& map, FreeSpace rule, std::optional<double> cell_size,
                          const InputLimits& limits) {
  map.mask.reset();
  if (rule == FreeSpace::everywhere) return rule;
  const SurfaceCells<Dim> surfaces = detail::draw_surfaces(map, cell_size, limits);
  if (rule != FreeSpace::outside) {
    const Rooms<Dim> rooms = find_rooms(surfaces, map.facets.empty());
    if (rule == FreeSpace::inside && rooms.count == 0) {
      throw InputError(R"(free_space is "inside", but the surfaces enclose no room)");
    }
    if (rule == FreeSpace::inside || is_interior(map, rooms, surfaces)) {
      map.mask = mask_around(rooms.cells, surfaces);
      return FreeSpace::inside;
    }
  }
  map.mask = mask_around(cells_open_to_outside(surfaces), surfaces);
  return FreeSpace::outside;
}

std::string_view describe(FreeSpace rule) {
  if (rule == FreeSpace::inside) return "the inside of the rooms that the surfaces enclose";
  if (rule == FreeSpace::outside) return "the bounds, less what the surfaces seal off";
  return "everything within the bounds";
}

template FreeSpace mark_free_space(Map<2>&, FreeSpace, std::optional<double>, const InputLimits&);
template FreeSpace mark_free_space(Map<3>&, FreeSpace, std::optional<double>, const InputLimits&);

}  // namespace bubblecover
