#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bubblecover/field/reachability/undecided_cells.hpp"

namespace bubblecover::detail {

/// The connected components of the space in which a robot fits, by a flood fill whose cells are
/// halved again and again where they cannot decide. Two cells are joined only if the field proves
/// that the robot can move between their centres. It keeps a reference to the field.
template <int Dim>
class RefinedFill {
 public:
  /// Refines `grid` until all `probes` are in one component, nothing is undecided, or the limit on
  /// cells is reached, which is highest if the first probe is outside the main component. No gap
  /// between two obstacles may be narrower than `narrowest_gap`.
  RefinedFill(const Field<Dim>& field, double robot_radius, const Grid<Dim>& grid,
              double narrowest_gap, std::span<const MeasuredPoint<Dim>> probes);

  /// The component in which the robot is at `at`, or `no_cell` if none is found.
  CellId component_from(const MeasuredPoint<Dim>& at) const;
  /// The component of a free cell of the grid.
  CellId component_of(const typename Grid<Dim>::Cell& cell) const;

  /// The side of the largest cells that were left undecided at that limit, if any were.
  std::optional<double> undecided_cell_size() const { return undecided_cell_size_; }

 private:
  CellTest test_on(int level) const;
  bool refine(std::vector<UndecidedGroup> groups);
  void follow_hidden_passages();
  bool is_hidden(typename Grid<Dim>::Cell block) const;
  void join_last_level();
  void join(CellId first, CellId second);
  CellId find_root(CellId cell);

  const Field<Dim>& field_;
  double robot_radius_;
  double narrowest_gap_;
  CellHierarchy<Dim> cells_;
  CellId max_cells_ = 0;
  /// A union-find forest. Between levels, each cell points straight at its root.
  std::vector<CellId> roots_;
  std::optional<double> undecided_cell_size_;
};

}  // namespace bubblecover::detail
