#pragma once

#include "bubblecover/geometry/components.hpp"
#include "bubblecover/map/free_space/occlusion.hpp"
#include "bubblecover/map/free_space/room_shape.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// The connected parts of a set of cells that no surface touches.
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
  /// Around the centres of its cells.
  const Box<Dim>& box(std::size_t cavity) const { return boxes_[cavity]; }

  /// Whether it reaches the space around the map.
  bool is_outside(std::size_t cavity) const { return static_cast<int>(cavity) == at(0); }
  /// If it does not, only solids bound it, and it cannot be the inside of one.
  bool meets_open_surface(std::size_t cavity) const { return meets_open_surface_[cavity]; }

  /// All but the outside, and but those that look like the inside of furniture: far smaller than
  /// the largest, or standing within it.
  Selection rooms() const;
  /// Whether a cavity that is not chosen is large enough to be a small room, and stands apart.
  bool omits_side_room(const Selection& chosen) const;

 private:
  /// But for the outside. `count()` if there is none.
  std::size_t largest() const;
  /// Its size over that of the largest. 0 for the outside, and for one that stands within the
  /// largest.
  double relative_room_size(std::size_t cavity, std::size_t largest) const;

  Components parts_;
  double cell_size_;
  std::vector<Box<Dim>> boxes_;
  std::vector<bool> meets_open_surface_;
};

/// Which cells the surfaces enclose, though they may have holes.
template <int Dim>
struct Enclosure {
  /// Rays slip between the points of a cloud, so its walls gain a layer and give it back after.
  std::vector<std::uint8_t> walls;
  Occlusion<Dim> occlusion;

  Enclosure(const SurfaceCells<Dim>& surfaces, bool is_cloud);

  /// Those from which well over half of all rays meet a surface.
  std::vector<bool> enclosed_cells(const SurfaceCells<Dim>& surfaces, bool is_cloud) const;
};

/// How much some rooms look like the interior of the whole map.
struct RoomStatistics {
  std::size_t rooms = 0;
  /// Numbers of cells: in the rooms, and outside them but between surfaces.
  double cells = 0;
  double between = 0;
  /// The share of all rays from the rooms that meet a surface.
  double enclosure = 0;
  /// The same without the layer that a cloud's walls gain, from which every ray does.
  double core_enclosure = 0;
  /// The share of the surfaces that lie in or at the rooms' boxes.
  double surface_fraction = 0;
  /// The volume of the box around all rooms.
  double span = 0;
  /// Whether more than a wall lies between the largest room and every other.
  bool largest_is_isolated = false;
};

template <int Dim>
RoomStatistics measure_rooms(const Cavities<Dim>& cavities,
                             const typename Cavities<Dim>::Selection& rooms,
                             const SurfaceCells<Dim>& surfaces, const Enclosure<Dim>& enclosure);

/// Whether the rooms are the map's interior. `extent` is the volume of the box around all surfaces.
RoomDecision classify_interior(const RoomStatistics& seen, double extent, bool is_cloud,
                               bool holes_were_closed);

}  // namespace bubblecover::detail
