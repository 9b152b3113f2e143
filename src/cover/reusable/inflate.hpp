#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// The unit vector along which the field rises at the bubble's centre, or zero if it is unknown.
/// Forward differences stand in for a gradient that the field lacks.
template <int Dim>
Point<Dim> uphill(CoverBuilder<Dim>& builder, const Bubble<Dim>& bubble) {
  auto slope = Point<Dim>::filled(bubble.center.size(), 0);
  if (builder.next_iteration()) builder.measure(bubble.center, slope);
  if (dot(slope, slope) == 0 && builder.next_iteration()) {
    std::vector<Point<Dim>> steps(slope.size(), bubble.center);
    for (int axis = 0; axis < slope.size(); ++axis) steps[axis][axis] += bubble.radius / 4;
    const std::size_t count = builder.measure(steps, std::span(slope.data(), steps.size()));
    for (std::size_t axis = 0; axis < count; ++axis) slope[axis] -= bubble.radius;
  }
  const double length = norm(slope);
  return std::isnormal(length) ? (1 / length) * slope : Point<Dim>::filled(slope.size(), 0);
}

/// About the largest bubble that still holds most of `seed`. It moves the centre away from the
/// nearest obstacle until a second one is as near, which is on the medial axis. The first move
/// tried is `guess` long. Every bubble is measured, so errors of the gradient only make it smaller.
template <int Dim>
Bubble<Dim> inflate(CoverBuilder<Dim>& builder, const Bubble<Dim>& seed, double guess) {
  constexpr int max_steps = 12;
  constexpr double held_share = 0.8;
  constexpr double tolerance = 0.02;
  constexpr double unbounded = std::numeric_limits<double>::infinity();
  const Point<Dim> direction = uphill(builder, seed);
  if (dot(direction, direction) == 0) return seed;
  Bubble<Dim> best = seed;
  double low = 0;
  double high = unbounded;
  double move = guess;
  bool bisects = false;
  for (int step = 0; step < max_steps && builder.next_iteration(); ++step) {
    const Point<Dim> center = seed.center + move * direction;
    const double radius = builder.bounds().depth(center) > 0 ? builder.measure(center) : 0;
    const double deficit = held_share * seed.radius + move - (std::isfinite(radius) ? radius : 0);
    if (deficit <= 0) {
      low = move;
      if (radius > best.radius) best = {center, radius};
    } else {
      // A step back gains at most as much radius again.
      high = move - deficit / 2;
      bisects = !bisects && step > 0;
    }
    if (high - low <= tolerance * (seed.radius + low)) break;
    // The bound is exact between parallel walls, so it is tried in turn with bisection.
    if (high == unbounded)
      move = (step == 0 ? 1.25 : 3) * move;
    else
      move = bisects || deficit <= 0 ? (low + high) / 2 : high - tolerance / 2 * (high - low);
  }
  return best;
}

}  // namespace bubblecover::detail
