#pragma once

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/plan/current_flight.hpp"
#include "bubblecover/search/trajectory_along.hpp"

namespace bubblecover {

/// The optimize stage for a robot in flight, whose position is the builder's start. `path` has no
/// bubbles if none was found, and becomes the chain that holds the result. In order of preference:
/// 1. the better of a new trajectory and the rest of the current one, if that still leads to the
///    goal and the field still proves it safe;
/// 2. as much of the rest as it takes, and a new trajectory from there.
template <int Dim>
TrajectorySolution optimize_in_flight(CoverBuilder<Dim>& builder, const Budget& budget,
                                      const OptimizeOptions& options, const CurrentFlight& current,
                                      BubblePath& path);

}  // namespace bubblecover
