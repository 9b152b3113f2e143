#pragma once

#include <array>
#include <optional>

#include "bubblecover/field/chord_bound.hpp"
#include "bubblecover/field/field.hpp"

namespace bubblecover::detail {

/// A point with the exact field's value there.
template <int Dim>
struct MeasuredPoint {
  Point<Dim> point;
  double distance = 0;
};

/// Whether the two values prove that a ball of `radius` can move straight between the points.
template <int Dim>
bool are_joined(const MeasuredPoint<Dim>& a, const MeasuredPoint<Dim>& b, double radius) {
  return a.distance > radius && b.distance > radius &&
         bound_on_chord(a.distance, b.distance, distance(a.point, b.point)) > radius;
}

/// The number of cells in a cube of 3 cells a side.
template <int Dim>
inline constexpr int neighborhood_size = Dim == 2 ? 9 : 27;

/// The offset of one of those cells from the middle one, along `axis`: -1, 0 or 1.
constexpr int neighbor_offset(int neighbor, int axis) {
  for (; axis > 0; --axis) neighbor /= 3;
  return neighbor % 3 - 1;
}

/// Moves a ball of `radius` away from the obstacles, by steps that are proved free, until `is_goal`
/// holds. Empty if it ends at a local maximum of the distance first.
template <int Dim, class IsGoal>
std::optional<MeasuredPoint<Dim>> climb(const Field<Dim>& field, MeasuredPoint<Dim> at,
                                        double radius, IsGoal is_goal) {
  constexpr int max_steps = 100;
  constexpr int max_halvings = 5;
  std::array<Point<Dim>, neighborhood_size<Dim>> around;
  std::array<double, neighborhood_size<Dim>> values{};
  if (is_goal(at)) return at;
  double step = 0.5;
  for (int steps = 0, halvings = 0; steps < max_steps && halvings < max_halvings; ++steps) {
    for (int i = 0; i < neighborhood_size<Dim>; ++i) {
      for (int axis = 0; axis < Dim; ++axis)
        around[i][axis] = at.point[axis] + step * at.distance * neighbor_offset(i, axis);
    }
    field.distances(around, values);
    MeasuredPoint<Dim> best = at;
    for (int i = 0; i < neighborhood_size<Dim>; ++i) {
      const MeasuredPoint<Dim> next{around[i], values[i]};
      if (next.distance > best.distance && are_joined(at, next, radius)) best = next;
    }
    if (best.distance == at.distance) {
      step /= 2;
      ++halvings;
      continue;
    }
    at = best;
    if (is_goal(at)) return at;
  }
  return std::nullopt;
}

}  // namespace bubblecover::detail
