#pragma once

#include <cstdint>

#include "bubblecover/field/reachability/climb.hpp"
#include "bubblecover/geometry/components.hpp"

namespace bubblecover::detail {

/// A flood fill on a uniform grid. It joins neighbouring cells whose centres are both more than the
/// robot's radius plus half a cell from any obstacle, so it may miss a passage that is less than
/// three cells wider than the robot. It keeps a reference to the field.
template <int Dim>
class CoarseFill {
 public:
  CoarseFill(const Field<Dim>& field, double robot_radius, const Grid<Dim>& grid);

  const Grid<Dim>& grid() const { return grid_; }
  const Components& components() const { return components_; }

  /// The component of the cell that holds `point`, or -1.
  std::int32_t component_of_cell(const Point<Dim>& point) const;
  /// Whether the robot can move from `at` to the centre of its cell, which must be in a component.
  bool joins_its_cell(const MeasuredPoint<Dim>& at) const;
  /// The component that the robot reaches by moving away from the obstacles, or -1.
  std::int32_t component_from(const MeasuredPoint<Dim>& at) const;

 private:
  const Field<Dim>& field_;
  double robot_radius_;
  Grid<Dim> grid_;
  Components components_;
};

}  // namespace bubblecover::detail
