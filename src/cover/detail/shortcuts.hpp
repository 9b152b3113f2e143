#pragma once

#include <vector>

#include "bubblecover/cover/detail/sliding_walk.hpp"

namespace bubblecover::detail {

/// Cuts the detours out of a route in 3D. String pulling cannot: it never takes a path to the other
/// side of an obstacle, and it moves a bend only slowly along an edge.
class Shortcuts {
 public:
  /// Tries a `SlidingWalk` across each stretch of the route that is longer than its chord by more
  /// than `min_gain` of the whole, long stretches first. The route keeps its two ends.
  void run(CoverBuilder<3>& builder, std::vector<Step>& route, double min_gain);

 private:
  void drop_loops(std::vector<Step>& route);
  void measure(const std::vector<Step>& route);
  bool bridge(CoverBuilder<3>& builder, std::vector<Step>& route, std::size_t from, std::size_t to);

  /// For each bubble, the length of the route through the centres up to it.
  std::vector<double> along_;
  std::vector<Step> bridge_;
};

}  // namespace bubblecover::detail
