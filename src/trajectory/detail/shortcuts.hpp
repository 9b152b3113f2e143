#pragma once

#include <optional>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::detail {

/// A polyline of at most `max_segments` in the corridor, if one is found near `shortest`, which has
/// one straight segment in each bubble. Its durations are 1.
std::optional<Trajectory> with_shortcuts(const Trajectory& shortest, const Corridor& corridor,
                                         int max_segments);

}  // namespace bubblecover::detail
