#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "bubblecover/map/readers/array.hpp"

namespace bubblecover::detail {
namespace {

// Each cell is split into 4 subcells per axis, so a 3D cell's 64 subcells fit the bits of one word,
// with x running fastest.
constexpr int subcells_per_side = 4;
using SubcellBits = std::uint64_t;

template <int Dim>
constexpr int subcell_count = Dim == 2 ? subcells_per_side* subcells_per_side
                                       : subcells_per_side* subcells_per_side* subcells_per_side;

template <int Dim>
class FreeSubcellFinder {
 public:
  using Cell = typename Grid<Dim>::Cell;

  explicit FreeSubcellFinder(const GridValues<Dim>& distances) : distances_(distances) {
    const Grid<Dim> around{{}, 1, filled(3)};
    const Grid<Dim> within{Point<Dim>::filled(Dim, -0.5), 1.0 / subcells_per_side,
                           filled(subcells_per_side)};
    for (std::size_t i = 0; i < around.cells(); ++i) {
      Neighbor& neighbor = neighbors_.emplace_back(Neighbor{around.cell(i), {}});
      for (int& step : neighbor.step) --step;
      for (int subcell = 0; subcell < subcell_count<Dim>; ++subcell) {
        Point<Dim> farthest = within.center(within.cell(subcell));
        for (int axis = 0; axis < Dim; ++axis)
          farthest[axis] = std::abs(farthest[axis] - neighbor.step[axis]) + 0.5 / subcells_per_side;
        neighbor.corner_distance[subcell] = norm(farthest);
      }
    }
    for (int subcell = 0; subcell < subcell_count<Dim>; ++subcell) {
      if (norm(within.center(within.cell(subcell))) < 1.0 / subcells_per_side)
        middle_ |= SubcellBits{1} << subcell;
    }
  }

  /// The subcells that lie wholly in the free ball of this cell or of a neighbour.
  SubcellBits free_subcells(const Cell& cell) const {
    const double half_diagonal = std::sqrt(Dim) / 2;
    const double own = in_cells(cell);
    if (own >= half_diagonal) return ~SubcellBits{0};
    if (own <= -half_diagonal) return 0;
    SubcellBits bits = 0;
    for (const auto& [step, corner_distance] : neighbors_) {
      Cell other = cell;
      for (int axis = 0; axis < Dim; ++axis) other[axis] += step[axis];
      const double radius = distances_.grid.holds(other) ? in_cells(other) : 0;
      for (int subcell = 0; radius > 0 && subcell < subcell_count<Dim>; ++subcell) {
        if (corner_distance[subcell] <= radius) bits |= SubcellBits{1} << subcell;
      }
    }
    // If the cell's own distance is not positive, its centre stays blocked whatever the neighbours
    // say.
    return own > 0 ? bits : bits & ~middle_;
  }

  /// The largest difference in free radius between a cell and its predecessor on any axis, in
  /// cells.
  double max_difference_at(const Cell& cell) const {
    double largest = 0;
    const double own = std::max(in_cells(cell), 0.0);
    for (int axis = 0; axis < Dim; ++axis) {
      Cell before = cell;
      if (--before[axis] >= 0)
        largest = std::max(largest, std::abs(own - std::max(in_cells(before), 0.0)));
    }
    return largest;
  }

 private:
  struct Neighbor {
    Cell step;
    /// The distance from the neighbour's centre to the farthest corner of each subcell.
    std::array<double, subcell_count<Dim>> corner_distance;
  };

  static Cell filled(int value) {
    Cell cell;
    cell.fill(value);
    return cell;
  }

  double in_cells(const Cell& cell) const {
    return distances_.at(cell) / distances_.grid.cell_size;
  }

  const GridValues<Dim>& distances_;
  std::vector<Neighbor> neighbors_;
  SubcellBits middle_ = 0;
};

// Adds the fine rows that run through one row of cells.
template <int Dim>
void add_subcells(const std::vector<SubcellBits>& line, const typename Grid<Dim>::Cell& first,
                  const Grid<Dim>& fine, CellRuns::Builder& free) {
  for (int subrow = 0; subrow < subcell_count<Dim> / subcells_per_side; ++subrow) {
    auto cell = first;
    for (int axis = 1, rest = subrow; axis < Dim; ++axis, rest /= subcells_per_side)
      cell[axis] = cell[axis] * subcells_per_side + rest % subcells_per_side;
    const std::size_t row = fine.row(cell);
    for (int x = 0; x < std::ssize(line); ++x) {
      const SubcellBits bits = line[x] >> (subrow * subcells_per_side) & 15U;
      if (bits == 15) free.add(row, x * subcells_per_side, (x + 1) * subcells_per_side);
      for (int subcell = 0; bits % 15 != 0 && subcell < subcells_per_side; ++subcell) {
        if ((bits >> subcell & 1U) != 0)
          free.add(row, x * subcells_per_side + subcell, x * subcells_per_side + subcell + 1);
      }
    }
  }
}

}  // namespace

template <int Dim>
CellMask<Dim> free_mask_from_distances(const GridValues<Dim>& distances,
                                       std::vector<std::string>& warnings) {
  const Grid<Dim>& grid = distances.grid;
  Grid<Dim> fine{grid.origin, grid.cell_size / subcells_per_side, grid.shape};
  for (int& side : fine.shape) side *= subcells_per_side;
  const FreeSubcellFinder<Dim> finder(distances);
  CellRuns::Builder free(fine);
  std::vector<SubcellBits> line(grid.shape[0]);
  double steepest = 0;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const auto first = grid.cell(row * line.size());
    for (auto cell = first; cell[0] < grid.shape[0]; ++cell[0]) {
      line[cell[0]] = finder.free_subcells(cell);
      steepest = std::max(steepest, finder.max_difference_at(cell));
    }
    add_subcells<Dim>(line, first, fine, free);
  }
  const std::string change =
      fmt::format("neighbouring values differ by up to {:.3g} times the cell size of {:g}",
                  steepest, grid.cell_size);
  if (steepest > 2) throw InputError(change + ", as distances cannot; check cell_size and values");
  if (steepest > 1.05) warnings.push_back(change + ", so some overstate the distance");
  if (steepest < 0.5)
    warnings.push_back(change + ", which is little for distances; check cell_size");
  return {fine, std::move(free).build()};
}

template CellMask<2> free_mask_from_distances(const GridValues<2>&, std::vector<std::string>&);
template CellMask<3> free_mask_from_distances(const GridValues<3>&, std::vector<std::string>&);

}  // namespace bubblecover::detail
