#pragma once

#include <span>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/options.hpp"

namespace bubblecover {

/// Of the given bubbles, prepends the one in which the robot can keep its initial velocity longest,
/// if that is longer than in the corridor's first bubble. Likewise appends one for the final
/// velocity. The path search ignores velocities, so it may choose a bubble that barely holds the
/// start.
Corridor with_room_to_coast(Corridor corridor, std::span<const double> centers,
                            std::span<const double> radii, const TrajectoryOptions& options);

}  // namespace bubblecover
