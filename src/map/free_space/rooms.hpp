#pragma once

#include "bubblecover/geometry/components.hpp"
#include "bubblecover/map/free_space/occlusion.hpp"
#include "bubblecover/map/free_space/room_shape.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// The connected components of a set of empty cells.
template <int Dim>
class Cavities {
 public:
  /// One flag for each cavity.
  using Selection = std::vector<bool>;

  Cavities(const SurfaceCells<Dim>& surfaces, const std::vector<bool>& cells);

  std::size_t count() const { return parts_.sizes.size(); }
  /// -1 for a cell that is not in the set.
  int at(std::size_t cell) const { return parts_.labels[cell]; }
  bool is_in(std::size_t cell, const Selection& choice) const {
    return at(cell) >= 0 && choice[at(cell)];
  }
  std::size_t size(std::size_t cavity) const { return parts_.sizes[cavity]; }
  /// The bounding box of its cells' centres.
  const Box<Dim>& box(std::size_t cavity) const { return boxes_[cavity]; }

  /// Whether the cavity is the space around the map.
  bool is_outside(std::size_t cavity) const { return static_cast<int>(cavity) == at(0); }
  /// Whether the cavity borders an open surface. If not, only solids bound it, so it cannot be the
  /// inside of an object.
  bool meets_open_surface(std::size_t cavity) const { return meets_open_surface_[cavity]; }

  /// Selects every cavity except the outside and those that look like the inside of furniture,
  /// which are much smaller than the largest cavity or nested within it.
  Selection rooms() const;
  /// Whether an unselected cavity could be a small room: it is fairly large, and not nested within
  /// the largest.
  bool omits_side_room(const Selection& chosen) const;

 private:
  /// The largest cavity other than the outside, or `count()` if there is none.
  std::size_t largest() const;
  /// The cavity's size divided by that of `largest`. 0 for the outside, and for a cavity nested
  /// within `largest`.
  double relative_room_size(std::size_t cavity, std::size_t largest) const;

  Components parts_;
  double cell_size_;
  std::vector<Box<Dim>> boxes_;
  std::vector<bool> meets_open_surface_;
};

/// Finds the cells that the surfaces enclose, even if they have holes, by casting rays.
template <int Dim>
struct Enclosure {
  /// The surface cells. For a cloud they are dilated by one cell, so that rays cannot slip between
  /// its points.
  std::vector<std::uint8_t> walls;
  Occlusion<Dim> occlusion;

  Enclosure(const SurfaceCells<Dim>& surfaces, bool is_cloud);

  /// The empty cells from which clearly more than half of the rays hit a surface.
  std::vector<bool> enclosed_cells(const SurfaceCells<Dim>& surfaces, bool is_cloud) const;
};

/// Measures of how much a set of rooms looks like the interior of the whole map.
struct RoomStatistics {
  std::size_t rooms = 0;
  /// The numbers of cells in the rooms, and outside the rooms but between two surfaces.
  double cells = 0;
  double between = 0;
  /// The fraction of the rays from the rooms' cells that hit a surface.
  double enclosure = 0;
  /// The same, without the cells in a cloud's dilated walls, where every ray counts as a hit.
  double core_enclosure = 0;
  /// The fraction of the surface cells that lie in or near the rooms' bounding boxes.
  double surface_fraction = 0;
  /// The volume of the box around all rooms.
  double span = 0;
  /// Whether the largest room is more than a wall's thickness away from every other.
  bool largest_is_isolated = false;
};

template <int Dim>
RoomStatistics measure_rooms(const Cavities<Dim>& cavities,
                             const typename Cavities<Dim>::Selection& rooms,
                             const SurfaceCells<Dim>& surfaces, const Enclosure<Dim>& enclosure);

/// Whether the rooms are the map's interior. `extent` is the volume of the box around all surfaces.
RoomDecision classify_interior(const RoomStatistics& stats, double extent, bool is_cloud,
                               bool holes_were_closed);

}  // namespace bubblecover::detail
