#pragma once

#include "bubblecover/trajectory/detail/request.hpp"
#include "bubblecover/trajectory/detail/speed_profile.hpp"

namespace bubblecover::detail {

/// A short polyline that keeps away from the rims of the overlaps. Its corners are the start, a
/// point towards which the start's velocity carries the robot, one in each overlap, a point from
/// which the robot reaches the goal's velocity, and the goal. If `overshoots`, those two points are
/// a whole braking distance from their ends, also where the route goes on in that direction.
Route route_through(const Corridor& corridor, const Request& request, bool overshoots);

/// The corner of that route in the overlap after `bubble`.
inline int overlap_corner(int bubble) { return bubble + 2; }

/// The profile that the limits allow, or without limits, one that takes about the corridor's total
/// duration.
TrapezoidProfile estimate_profile(const Corridor& corridor, const Request& request, double length);

}  // namespace bubblecover::detail
