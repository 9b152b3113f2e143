#include "bubblecover/map/free_space/rooms.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// Outside a flat wall at most half of the rays are blocked; inside a room, nearly all. A threshold
// just above half closes a hole near the wall's plane. A higher one would block a cone of the room
// behind the hole.
constexpr double min_blocked_ray_fraction = 0.57;
// Relative to the largest cavity. A smaller one is taken to be the inside of a pillar or a
// cupboard.
constexpr double min_relative_room_size = 0.25;
// A real scan with holes in its walls and ceiling scores 0.87, and a sparse forest 0.7.
constexpr double min_enclosure = 0.8;
// A sparse scan of a room scores 0.79, and the corner between a table and a wall 0.64.
constexpr double min_core_enclosure = 0.7;
constexpr double min_surface_fraction = 0.7;

// Whether `inner` lies in `outer` and is clear of at least three of its sides. A cupboard in a
// corner is clear of two walls and the ceiling, whereas a room in the notch of an L-shaped room is
// clear of only two sides.
template <int Dim>
bool is_nested_within(const Box<Dim>& inner, const Box<Dim>& outer, double tolerance) {
  int clear_sides = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    for (const double gap :
         {inner.min[axis] - outer.min[axis], outer.max[axis] - inner.max[axis]}) {
      if (gap < -tolerance) return false;
      if (gap > tolerance) ++clear_sides;
    }
  }
  return clear_sides >= 3;
}

template <int Dim>
std::vector<std::uint8_t> walls_of(const SurfaceCells<Dim>& surfaces, bool is_cloud) {
  std::vector<std::uint8_t> walls = surfaces.touched;
  for (std::size_t i = 0; is_cloud && i < walls.size(); ++i) {
    if (surfaces.touched[i] == 0) continue;
    surfaces.grid.for_each_neighbor(i, [&](std::size_t next) { walls[next] |= by_open_surface; });
  }
  return walls;
}

// Sets the cells whose centres lie in the box.
template <int Dim>
void mark_box(const Box<Dim>& box, const Grid<Dim>& grid, std::vector<bool>& marked) {
  Grid<Dim> window;
  typename Grid<Dim>::Cell first;
  for (int axis = 0; axis < Dim; ++axis) {
    const auto next_center = [&](double coordinate) {
      const double offset = std::ceil((coordinate - grid.origin[axis]) / grid.cell_size - 0.5);
      return static_cast<int>(std::clamp<double>(offset, 0, grid.shape[axis]));
    };
    first[axis] = next_center(box.min[axis]);
    window.shape[axis] = next_center(box.max[axis]) - first[axis];
  }
  for (std::size_t start = 0; start < window.cells(); start += window.shape[0]) {
    auto cell = window.cell(start);
    for (int axis = 0; axis < Dim; ++axis) cell[axis] += first[axis];
    std::fill_n(marked.begin() + static_cast<std::ptrdiff_t>(grid.index(cell)), window.shape[0],
                true);
  }
}

// Whether a cell is in the interior of a solid. The grid's outermost cells are always empty, so
// they do not count as neighbours.
template <int Dim>
bool is_buried(std::size_t index, const SurfaceCells<Dim>& surfaces) {
  const Grid<Dim>& grid = surfaces.grid;
  const auto cell = grid.cell(index);
  for (int axis = 0; axis < Dim; ++axis) {
    if (cell[axis] > 1 && surfaces.touched[index - grid.stride(axis)] == 0) return false;
    if (cell[axis] + 2 < grid.shape[axis] && surfaces.touched[index + grid.stride(axis)] == 0)
      return false;
  }
  return true;
}

template <int Dim>
bool is_largest_isolated(const Cavities<Dim>& cavities, const std::vector<bool>& rooms,
                         double cell_size) {
  std::vector<std::size_t> numbers;
  for (std::size_t i = 0; i < rooms.size(); ++i) {
    if (rooms[i]) numbers.push_back(i);
  }
  const std::size_t largest =
      std::ranges::max(numbers, {}, [&](std::size_t i) { return cavities.size(i); });
  const double margin = 4 * cell_size + 0.15 * std::ranges::max(cavities.box(largest).size());
  const Box<Dim> near = cavities.box(largest).inflated(Point<Dim>::filled(Dim, margin));
  return std::ranges::all_of(
      numbers, [&](std::size_t i) { return i == largest || are_disjoint(near, cavities.box(i)); });
}

}  // namespace

template <int Dim>
Cavities<Dim>::Cavities(const SurfaceCells<Dim>& surfaces, const std::vector<bool>& cells)
    : parts_(connected_components(surfaces.grid, cells)),
      cell_size_(surfaces.grid.cell_size),
      boxes_(count(), Box<Dim>::empty()),
      meets_open_surface_(count()) {
  const Grid<Dim>& grid = surfaces.grid;
  for (std::size_t start = 0; start < cells.size(); start += grid.shape[0]) {
    auto cell = grid.cell(start);
    for (int& x = cell[0]; x < grid.shape[0]; ++x) {
      const std::size_t i = start + x;
      if ((surfaces.touched[i] & by_open_surface) != 0) {
        grid.for_each_neighbor(i, [&](std::size_t next) {
          if (at(next) >= 0) meets_open_surface_[at(next)] = true;
        });
      }
      const bool ends_run = x == 0 || x + 1 == grid.shape[0] || at(i - 1) < 0 || at(i + 1) < 0;
      if (at(i) >= 0 && ends_run) boxes_[at(i)].include(grid.center(cell));
    }
  }
}

template <int Dim>
std::size_t Cavities<Dim>::largest() const {
  const auto first = parts_.sizes.begin() + (at(0) == 0 ? 1 : 0);
  return std::max_element(first, parts_.sizes.end()) - parts_.sizes.begin();
}

template <int Dim>
double Cavities<Dim>::relative_room_size(std::size_t cavity, std::size_t largest) const {
  if (is_outside(cavity) || is_nested_within(box(cavity), box(largest), 2.5 * cell_size_)) return 0;
  return static_cast<double>(size(cavity)) / static_cast<double>(size(largest));
}

template <int Dim>
typename Cavities<Dim>::Selection Cavities<Dim>::rooms() const {
  Selection chosen(count());
  const std::size_t main = largest();
  for (std::size_t i = 0; i < count(); ++i)
    chosen[i] = relative_room_size(i, main) >= min_relative_room_size;
  return chosen;
}

template <int Dim>
bool Cavities<Dim>::omits_side_room(const Selection& chosen) const {
  const std::size_t main = largest();
  for (std::size_t i = 0; i < count(); ++i) {
    if (!chosen[i] && relative_room_size(i, main) > min_relative_room_size / 4) return true;
  }
  return false;
}

template <int Dim>
Enclosure<Dim>::Enclosure(const SurfaceCells<Dim>& surfaces, bool is_cloud)
    : walls(walls_of(surfaces, is_cloud)), occlusion(surfaces.grid, walls) {}

template <int Dim>
std::vector<bool> Enclosure<Dim>::enclosed_cells(const SurfaceCells<Dim>& surfaces,
                                                 bool is_cloud) const {
  std::vector<bool> cells(walls.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = walls[i] == 0 &&
               occlusion.blocked(i) >= min_blocked_ray_fraction * Occlusion<Dim>::directions;
  // Grows the result back into the cells that the dilation took, which are `Dim` steps deep in a
  // corner.
  for (int step = 0; is_cloud && step < Dim; ++step) {
    const std::vector<bool> before = cells;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (walls[i] == 0 || surfaces.touched[i] != 0 || before[i]) continue;
      surfaces.grid.for_each_neighbor(
          i, [&](std::size_t next) { cells[i] = cells[i] || before[next]; });
    }
  }
  return cells;
}

template <int Dim>
RoomStatistics measure_rooms(const Cavities<Dim>& cavities,
                             const typename Cavities<Dim>::Selection& rooms,
                             const SurfaceCells<Dim>& surfaces, const Enclosure<Dim>& enclosure) {
  const Grid<Dim>& grid = surfaces.grid;
  RoomStatistics stats;
  auto span = Box<Dim>::empty();
  std::vector<bool> near_rooms(grid.cells());
  for (std::size_t room = 0; room < rooms.size(); ++room) {
    if (!rooms[room]) continue;
    const Box<Dim>& box = cavities.box(room);
    ++stats.rooms;
    span.include(box.min);
    span.include(box.max);
    mark_box(box.inflated(Point<Dim>::filled(Dim, 3.5 * grid.cell_size)), grid, near_rooms);
  }
  stats.span = span.volume();
  stats.largest_is_isolated =
      stats.rooms > 1 && is_largest_isolated(cavities, rooms, grid.cell_size);
  double viewpoints = 0;
  double touched = 0;
  for (std::size_t i = 0; i < grid.cells(); ++i) {
    const bool in_room = cavities.is_in(i, rooms);
    if (in_room) ++stats.cells;
    if (surfaces.touched[i] != 0) {
      if (is_buried(i, surfaces)) continue;
      ++touched;
      if (near_rooms[i]) ++stats.surface_fraction;
    } else if (enclosure.walls[i] == 0 && in_room) {
      ++viewpoints;
      stats.core_enclosure += enclosure.occlusion.blocked(i);
    } else if (enclosure.walls[i] == 0 &&
               enclosure.occlusion.blocked(i) < Occlusion<Dim>::directions &&
               enclosure.occlusion.is_between(i)) {
      ++stats.between;
    }
  }
  stats.core_enclosure /= std::max(viewpoints, 1.0) * Occlusion<Dim>::directions;
  stats.enclosure = 1 - (1 - stats.core_enclosure) * viewpoints / std::max(stats.cells, 1.0);
  stats.surface_fraction /= std::max(touched, 1.0);
  return stats;
}

RoomDecision classify_interior(const RoomStatistics& stats, double extent, bool is_cloud,
                               bool holes_were_closed) {
  const bool spans_the_map = stats.span >= 0.5 * extent;
  // Cavities with much space between them are the insides of separate objects. A scan's noise also
  // blocks rays, so the threshold is higher for a cloud.
  const bool are_objects =
      stats.rooms > 1
          ? stats.largest_is_isolated || stats.between > (is_cloud ? 1 : 0.4) * stats.cells
          : !is_cloud && !spans_the_map && stats.between > stats.cells;
  if (stats.rooms == 0 || are_objects) return {false, false};
  if (!holes_were_closed) return {spans_the_map, false};
  const double margin =
      std::min({stats.enclosure - min_enclosure, stats.core_enclosure - min_core_enclosure,
                (stats.surface_fraction - min_surface_fraction) / 2});
  return {margin >= 0, std::abs(margin) < 0.02 || (margin >= 0 && stats.between > stats.cells)};
}

template class Cavities<2>;
template class Cavities<3>;
template struct Enclosure<2>;
template struct Enclosure<3>;
template RoomStatistics measure_rooms(const Cavities<2>&, const Cavities<2>::Selection&,
                                      const SurfaceCells<2>&, const Enclosure<2>&);
template RoomStatistics measure_rooms(const Cavities<3>&, const Cavities<3>::Selection&,
                                      const SurfaceCells<3>&, const Enclosure<3>&);

}  // namespace bubblecover::detail
