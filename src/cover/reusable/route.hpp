#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"

namespace bubblecover::detail {

/// The start or the goal, and a bubble by which it reaches the backbone: its own, if that overlaps
/// one of the backbone's.
template <int Dim>
struct RouteEnd {
  Point<Dim> point;
  Bubble<Dim> bubble;
};

/// A chain of the backbone's bubbles from one that overlaps the start's `RouteEnd::bubble` to one
/// that overlaps the goal's.
struct Route {
  /// It has a polyline only if that runs from the start to the goal, and needs no string pulling.
  BubblePath path;
  /// With a polyline, about the most length that one more bubble could save.
  double best_saving = 0;
};

}  // namespace bubblecover::detail
