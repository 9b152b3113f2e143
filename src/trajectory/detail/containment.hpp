#pragma once

#include <span>
#include <vector>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::detail {

/// The segments that cannot be proved to lie in the corridor's bubbles, in ascending order.
///
/// The proof cuts each segment into parts whose control points are all in one bubble, with an
/// allowance for rounding. `crossings` says about when the curve passes from each bubble to the
/// next, as a segment's number plus a fraction. If they are wrong, the proof only fails.
std::vector<int> segments_not_contained(const Trajectory& curve, const Corridor& corridor,
                                        std::span<const double> crossings);

}  // namespace bubblecover::detail
