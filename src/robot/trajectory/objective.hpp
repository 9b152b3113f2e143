#pragma once

#include "bubblecover/trajectory/options.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::timing {

/// The objective's value for a trajectory whose order is at least the objective's derivative.
double value_of(Objective objective, const Trajectory& trajectory);

}  // namespace bubblecover::timing
