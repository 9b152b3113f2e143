#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "bubblecover/field/reachability/climb.hpp"
#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

using CellId = std::uint32_t;
inline constexpr CellId no_cell = std::numeric_limits<CellId>::max();

/// A quadtree or an octree over a grid, with the field's value at each cell's centre. It is built
/// one level at a time. A block is the 2^Dim cells that divide one cell of the level above.
template <int Dim>
class CellHierarchy {
 public:
  using Index = typename Grid<Dim>::Cell;
  static constexpr CellId block_size = 1U << Dim;

  /// Level 0 covers the grid, and one more block on every side. Keeps a reference to the field.
  CellHierarchy(const Field<Dim>& field, const Grid<Dim>& grid);

  /// Starts a new level, which has no cells yet.
  void add_level();
  /// Adds a block to the last level unless it is there. `parent` is the cell that it divides.
  void add_block(const Index& parent);
  /// Asks the field for the values of the cells that were added since the last call.
  void measure();
  /// Call once the last level is complete, before `for_each_neighbor`.
  void find_neighbors();

  int last_level() const { return static_cast<int>(levels_.size()) - 1; }
  double cell_size(int level) const { return levels_[level].cell_size; }
  /// The cells of the last level are those from `first_cell()` up to `cells()`.
  CellId first_cell() const { return levels_.back().first_block * block_size; }
  CellId cells() const { return static_cast<CellId>(blocks_.size()) * block_size; }

  /// The cell at `index` among all that `level` could have, or `no_cell`.
  CellId find(int level, const Index& index) const;
  Index index_of(CellId cell) const;
  Index index_at(int level, const Point<Dim>& point) const;
  /// The field's value. It is minus infinity for a cell that lies wholly outside the bounds.
  double value(CellId cell) const { return values_[cell]; }
  MeasuredPoint<Dim> center(int level, CellId cell) const;

  /// Calls `visit(neighbor, axes)` for each cell of the last level that touches `cell` and differs
  /// from it along that many axes. Returns whether all the possible neighbours exist.
  template <class Visit>
  bool for_each_neighbor(CellId cell, Visit visit) const {
    const auto& blocks = neighbor_blocks_[(cell - first_cell()) / block_size];
    bool has_all = true;
    for (const Step& step : steps_[cell % block_size]) {
      const CellId first = blocks[step.block];
      has_all &= first != no_cell;
      if (first != no_cell) visit(first + step.cell, step.axes);
    }
    return has_all;
  }

  /// Calls `visit(level, ancestor)` for each larger cell whose centre is a corner of `cell`, which
  /// is on the last level.
  template <class Visit>
  void for_each_ancestor_at_corner(CellId cell, Visit visit) const {
    if (const CellId parent = parents_[cell / block_size]; parent != no_cell)
      visit(last_level() - 1, parent);
    if (const auto [level, ancestor] = ancestor_at_outer_corner(cell); ancestor != no_cell)
      visit(level, ancestor);
  }

 private:
  struct Hash {
    std::size_t operator()(const Index& index) const noexcept;
  };
  struct Level {
    double cell_size = 0;
    CellId first_block = 0;
    std::unordered_map<Index, CellId, Hash> first_cells{};
  };
  /// Where a cell's neighbour is: in which of the blocks around, and where in that block.
  struct Step {
    std::uint8_t block;
    std::uint8_t cell;
    std::uint8_t axes;
  };

  CellId find_block(int level, const Index& parent) const;
  std::pair<int, CellId> ancestor_at_outer_corner(CellId cell) const;
  Point<Dim> position(int level, CellId cell) const;

  const Field<Dim>& field_;
  Point<Dim> origin_;
  std::vector<Level> levels_;
  std::vector<Index> blocks_;
  /// For each block, the cell that it divides, if the level above has that.
  std::vector<CellId> parents_;
  std::vector<double> values_;
  std::vector<std::array<CellId, neighborhood_size<Dim>>> neighbor_blocks_;
  std::array<std::array<Step, neighborhood_size<Dim> - 1>, block_size> steps_{};
};

/// The index of the cell that holds the one at `index`, one level up.
template <class Index>
Index parent_index(Index index) {
  for (int& coordinate : index) coordinate >>= 1;
  return index;
}

}  // namespace bubblecover::detail
