#pragma once

#include <algorithm>
#include <cmath>

namespace bubblecover::detail {

/// The overlap of two bubbles. It is the intersection of a family of balls: for each `share` from 0
/// to 1, the one whose centre is that share of the way from the first centre to the second, and
/// whose boundary passes through the rim where the two spheres meet.
struct Overlap {
  double first_radius;
  double second_radius;
  /// The squared distance between the centres.
  double apart_squared;

  double radius_at(double share) const {
    const double square = (1 - share) * first_radius * first_radius +
                          share * second_radius * second_radius -
                          share * (1 - share) * apart_squared;
    return std::sqrt(std::max(0.0, square));
  }

  /// The share of the smallest ball. Its centre is the middle of the overlap's widest section.
  double middle() const {
    const double lead = (first_radius - second_radius) * (first_radius + second_radius);
    if (!(std::abs(lead) < apart_squared)) return lead > 0 ? 1 : 0;
    return (1 + lead / apart_squared) / 2;
  }

  /// The radius of that section, or 0 if the bubbles do not overlap.
  double width() const { return radius_at(middle()); }
};

}  // namespace bubblecover::detail
