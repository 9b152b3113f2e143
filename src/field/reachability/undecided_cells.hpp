#pragma once

#include <cmath>
#include <vector>

#include "bubblecover/field/reachability/cell_hierarchy.hpp"

namespace bubblecover::detail {

/// What the field's value at a cell's centre says about the cell, on one level of a hierarchy.
struct CellTest {
  double robot_radius = 0;
  double half_diagonal = 0;
  /// Whether a cell whose centre is inside an obstacle may still hold a passage. The field is 0
  /// there, which says nothing about how deep the centre lies.
  bool may_hide_passages = false;

  bool is_free(double value) const { return value > robot_radius; }
  /// Whether the centre is outside the obstacles, and the robot may fit somewhere in the cell.
  bool is_open(double value) const { return value > 0 && value + half_diagonal > robot_radius; }
  bool is_opaque(double value) const {
    return may_hide_passages && value <= 0 && std::isfinite(value);
  }
};

/// Touching cells of one level, where smaller cells might find a way that these do not.
struct UndecidedGroup {
  /// With the cells that connect them to the components.
  std::vector<CellId> cells;
  /// The components that it touches, sorted.
  std::vector<CellId> components;
  bool may_hide_passages = false;
};

/// The groups on the last level. `components` has the component of each free cell of any level.
template <int Dim>
std::vector<UndecidedGroup> find_undecided_groups(const CellHierarchy<Dim>& cells,
                                                  const CellTest& test,
                                                  const std::vector<CellId>& components);

/// Keeps the groups that might join one of the `wanted` components to `main`, directly or through
/// other components, and those that may hide passages.
void keep_useful_groups(std::vector<UndecidedGroup>& groups, const std::vector<CellId>& wanted,
                        CellId main);

}  // namespace bubblecover::detail
