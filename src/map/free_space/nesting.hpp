#pragma once

#include <optional>

#include "bubblecover/map/free_space/shells.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// A nesting level of a mesh: the cells that exactly `depth` shells enclose.
struct Level {
  std::uint8_t depth = 0;
  /// Whether the main shell must be one of those shells.
  bool in_main = false;
};

/// How a mesh's shells are nested, cell by cell. The main shell is the one that encloses the most
/// cells.
struct Nesting {
  enum Side : std::uint8_t { outside, on, inside };

  /// How many shells enclose each cell without touching it. Empty if none encloses any.
  std::vector<std::uint8_t> depths;
  /// The side of the main shell on which each cell lies.
  std::vector<Side> sides;
  /// False if internal faces divide the main shell, as when two boxes share a face.
  bool main_has_one_cavity = true;
  double main_height = 0;
  /// How many other shells lie wholly within the main one, and how many do not.
  std::size_t contained_shells = 0;
  std::size_t other_shells = 0;

  /// Whether a cell is at `level`. No surface may touch the cell.
  bool is_at(std::size_t cell, Level level) const {
    if (depths.empty()) return true;
    return depths[cell] == level.depth && (!level.in_main || sides[cell] == inside);
  }

  /// Whether a cell is certainly not at `level`, even in part. Valid for surface cells too.
  bool excludes(std::size_t cell, Level level) const {
    if (depths.empty()) return false;
    return depths[cell] > level.depth || (level.in_main && sides[cell] == outside);
  }
};

/// Flood-fills each shell separately. If any shell encloses the cell `known_free`, the main shell
/// is chosen among those that do. Shells that exceed the work budget are rasterized into `surfaces`
/// as open surfaces instead.
Nesting nest_shells(const std::vector<Facet<3>>& facets, const std::vector<Shell>& shells,
                    std::optional<std::size_t> known_free, SurfaceCells<3>& surfaces);

}  // namespace bubblecover::detail
