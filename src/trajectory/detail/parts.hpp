#pragma once

#include <span>

#include "bubblecover/trajectory/trajectory.hpp"

/// Parts of a trajectory.
namespace bubblecover::detail {

/// The segments from `begin` up to `end`.
Trajectory segments_of(const Trajectory& trajectory, std::size_t begin, std::size_t end);

/// What is left after `time`. It has no segments if that is the end or later.
Trajectory part_after(const Trajectory& trajectory, double time);

/// The same curve with each segment cut in halves.
Trajectory halved(const Trajectory& trajectory);

/// Appends a trajectory of the same order.
void append(Trajectory& trajectory, const Trajectory& more);

/// Whether derivatives 0 to `continuity` agree at every junction, to a millionth of their size or
/// as well as rounding allows.
bool is_continuous(const Trajectory& trajectory, int continuity);

/// Up to when, from `from` on, the trajectory is proved to stay in a ball. Both times are a
/// segment's number plus a fraction.
double stays_inside_until(const Trajectory& trajectory, double from, std::span<const double> center,
                          double radius);

}  // namespace bubblecover::detail
