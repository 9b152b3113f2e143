#pragma once

#include <optional>

#include "bubblecover/geometry/cell_runs.hpp"
#include "bubblecover/geometry/placement.hpp"

namespace bubblecover {

/// Which cells of a grid are free. The others are solid squares or cubes.
template <int Dim>
struct CellMask {
  Grid<Dim> grid;
  CellRuns free;
  /// Whether the space outside the grid is free.
  bool free_beyond = false;
  /// The rigid transform from the grid's coordinates to the map's, if they differ.
  std::optional<Placement<Dim>> placement{};

  template <class Archive>
  void archive(Archive& members) {
    members(grid, free, free_beyond, placement);
  }

  Point<Dim> to_grid(const Point<Dim>& point) const {
    return placement ? placement->undo(point) : point;
  }

  Point<Dim> to_map(const Point<Dim>& point) const {
    return placement ? placement->apply(point) : point;
  }

  /// The box around the grid, in the map's coordinates.
  Box<Dim> extent() const { return placement ? placement->around(grid.box()) : grid.box(); }

  /// `point` is in the map's coordinates.
  bool is_free(const Point<Dim>& point) const {
    const auto cell = grid.locate(to_grid(point));
    return cell ? free.contains(grid.row(*cell), (*cell)[0]) : free_beyond;
  }
};

}  // namespace bubblecover
