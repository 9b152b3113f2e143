#pragma once

#include <algorithm>
#include <cmath>

namespace bubblecover {

/// A lower bound on the distance along a segment whose ends are at distances a and b. The free
/// balls around the ends meet in a circle, and no obstacle comes nearer to the segment than its
/// radius.
inline double bound_on_chord(double a, double b, double length) {
  if (length * length <= std::abs(a * a - b * b)) return std::min(a, b);
  const double along = (length * length + a * a - b * b) / (2 * length);
  return std::sqrt(std::max(a * a - along * along, 0.0));
}

}  // namespace bubblecover
