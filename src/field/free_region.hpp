#pragma once

#include <optional>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/grid.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {

/// A connected component of the space in which a robot can provably move, found by a flood fill
/// without a planner. `Dim` is 2 or 3. It keeps a reference to the field.
///
/// The fill joins neighbouring cells whose centres are both more than the robot's radius plus half
/// a cell from any obstacle. It always passes a straight passage three cells wider than the robot.
template <int Dim>
class FreeRegion {
 public:
  /// By default the bounds are divided into about a million cells. The component is the one at
  /// `free_point`, or else the largest.
  FreeRegion(const Field<Dim>& field, double robot_radius,
             std::optional<double> cell_size = std::nullopt, const InputLimits& limits = {},
             const std::optional<Point<Dim>>& free_point = std::nullopt);

  /// A uniformly random point of the region at which the robot is more than `clearance` from any
  /// obstacle. Empty if a million draws find none.
  std::optional<Point<Dim>> sample(Random& random, double clearance) const;

  /// Two such points at least `min_distance` apart. Empty if 100,000 pairs hold none.
  std::optional<Query<Dim>> sample_query(Random& random, double clearance,
                                         double min_distance) const;

 private:
  const Field<Dim>& field_;
  double robot_radius_;
  Grid<Dim> grid_;
  std::vector<bool> inside_;
};

}  // namespace bubblecover
