#pragma once

#include <functional>
#include <span>
#include <vector>

#include "bubblecover/geometry/box.hpp"

namespace bubblecover::detail {

using Position = std::span<const double>;

/// The corners of a path from start to goal, as [corner][dimension]. Empty if there is no path.
using Polyline = std::vector<double>;

/// How states and edges are checked.
struct CollisionCheck {
  /// Whether the robot fits at all of `count` positions, given as [position][dimension]. It makes
  /// one call to the field.
  std::function<bool(const double* positions, int count)> are_free;
  /// The largest gap between the checked points of an edge.
  double resolution = 0;
  /// The most positions in one call.
  int batch = 1;
  /// Whether every state passes until an edge to it is checked, which saves its call. Only with
  /// batches, and for a planner that keeps no state without such an edge.
  bool checks_states_with_edges = false;
};

/// A query whose ends are free and distinct. Its dimension is a run-time value, as in OMPL, so the
/// planners are compiled once.
struct Problem {
  Box<any_dimension> bounds;
  Point<any_dimension> start;
  Point<any_dimension> goal;
};

inline double squared_distance(Position a, Position b) {
  double sum = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) {
    sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  }
  return sum;
}

}  // namespace bubblecover::detail
