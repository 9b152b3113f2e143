#pragma once

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// Makes the experiment's environments: it puts a robot in the map of each, given as a number in
/// `experiment.maps`, and checks that every planner can plan there. A map without walls is replaced
/// by a copy whose bounds fit the robot. Warnings are logged once and kept in the experiment.
void place_robots(Experiment& experiment, const std::vector<std::size_t>& map_numbers,
                  const Log& log);

}  // namespace bubblecover
