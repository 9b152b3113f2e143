#pragma once

#include "bubblecover/trajectory/detail/first_guess.hpp"
#include "bubblecover/trajectory/detail/request.hpp"

namespace bubblecover::detail {

struct SplineResult {
  /// Empty unless the curve is proved to stay in the corridor and to keep the limits.
  std::optional<Trajectory> trajectory{};
  /// When it passes from each bubble to the next, as a segment's number plus a fraction.
  std::vector<double> crossings{};
  /// Without a trajectory: the limit that the last curve exceeded most, if any.
  LimitViolation violation{};
  int iterations = 0;
};

/// Optimises the shape and the durations of a spline together, starting from `guess`. With limits,
/// it minimises the total time plus a multiple of the cost. Without, it minimises the cost in the
/// guess's total time. The optimum is a local one. An iteration takes time linear in the number of
/// segments and bubbles.
SplineResult search_spline(const Corridor& corridor, const Request& request, Guess guess);

}  // namespace bubblecover::detail
