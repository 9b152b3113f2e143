#pragma once

#include <optional>

#include "bubblecover/map/free_space/shells.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// One level of a mesh's nested shells: the cells that `depth` shells enclose.
struct Level {
  std::uint8_t depth = 0;
  /// Whether the main shell must be among them.
  bool in_main = false;
};

/// Which shells lie around each cell.
struct Nesting {
  enum Side : std::uint8_t { outside, on, inside };

  /// How many shells enclose each cell without touching it. Empty if none encloses any.
  std::vector<std::uint8_t> depths;
  /// Where each cell lies with regard to the main shell, which encloses the most.
  std::vector<Side> sides;
  /// False if faces of its own part the main shell, as they do two boxes that share one.
  bool main_has_one_cavity = true;
  double main_height = 0;
  /// How many other shells lie wholly within the main one, and how many do not.
  std::size_t contained_shells = 0;
  std::size_t other_shells = 0;

  /// For a cell that no surface touches.
  bool is_at(std::size_t cell, Level level) const {
    if (depths.empty()) return true;
    return depths[cell] == level.depth && (!level.in_main || sides[cell] == inside);
  }

  /// Whether no part of a cell is at the level, though a surface may pass through it.
  bool excludes(std::size_t cell, Level level) const {
    if (depths.empty()) return false;
    return depths[cell] > level.depth || (level.in_main && sides[cell] == outside);
  }
};

/// Fills each shell on its own. If a shell encloses the cell `known_free`, the main shell is one
/// that does. Shells that would take too long are drawn into `surfaces` as open surfaces instead.
Nesting nest_shells(const std::vector<Facet<3>>& facets, const std::vector<Shell>& shells,
                    std::optional<std::size_t> known_free, SurfaceCells<3>& surfaces);

}  // namespace bubblecover::detail
