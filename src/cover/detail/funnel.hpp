#pragma once

#include <algorithm>

#include "bubblecover/geometry/point.hpp"

namespace bubblecover::detail {

/// Positive if `b` points to the left of `a`.
inline double turn(const Point<2>& a, const Point<2>& b) { return a[0] * b[1] - a[1] * b[0]; }

/// Whether `direction` is met when turning anticlockwise from `right` to `left`.
inline bool is_between(const Point<2>& right, const Point<2>& direction, const Point<2>& left) {
  const bool after_right = turn(right, direction) >= 0;
  const bool before_left = turn(direction, left) >= 0;
  return turn(right, left) > 0 ? after_right && before_left : after_right || before_left;
}

/// Estimates the length of the shortest path through a sequence of gaps, by the funnel algorithm.
/// It keeps only the first point of each of the funnel's sides, so it can fall a little short.
struct Funnel {
  /// The path's last corner, and its length up to there.
  Point<2> apex;
  double travelled = 0;
  /// The obstacle points that limit the view from the apex.
  Point<2> left = apex;
  Point<2> right = apex;

  /// Goes on through the gap between two obstacle points.
  void pass(const Point<2>& new_left, const Point<2>& new_right) {
    const Point<2> to_left = left - apex;
    const Point<2> to_right = right - apex;
    const Point<2> to_new_left = new_left - apex;
    const Point<2> to_new_right = new_right - apex;
    // A view of half a turn or more has no limits yet.
    if (turn(to_right, to_left) > 0) {
      const bool left_narrows = turn(to_new_left, to_left) >= 0;
      const bool right_narrows = turn(to_right, to_new_right) >= 0;
      const bool wraps_right = left_narrows && turn(to_right, to_new_left) < 0;
      const bool wraps_left = right_narrows && turn(to_new_right, to_left) < 0;
      if (!wraps_left && !wraps_right) {
        if (left_narrows) left = new_left;
        if (right_narrows) right = new_right;
        return;
      }
      travelled += norm(wraps_right ? to_right : to_left);
      apex = wraps_right ? right : left;
    }
    left = new_left;
    right = new_right;
  }

  /// The point of the gap at which the shortest path from the apex to `target` crosses it.
  Point<2> crossing(const Point<2>& gap_left, const Point<2>& gap_right,
                    const Point<2>& target) const {
    const Point<2> across = gap_left - gap_right;
    const double before = std::abs(turn(across, apex - gap_right));
    const double after = std::abs(turn(across, target - gap_right));
    const double share =
        (after * dot(apex - gap_right, across) + before * dot(target - gap_right, across)) /
        ((before + after) * dot(across, across) + 1e-300);
    return gap_right + std::clamp(share, 0.0, 1.0) * across;
  }
};

}  // namespace bubblecover::detail
