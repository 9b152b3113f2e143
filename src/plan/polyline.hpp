#pragma once

#include <span>

#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// Straight segments at a constant speed. `corners` is laid out as [corner][dimension].
Trajectory along_polyline(std::span<const double> corners, int dimension, double speed);

}  // namespace bubblecover
