#pragma once

#include <string>
#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

// Error messages that say why the robot does not fit in a map, and which option would fix that. To
// confirm the cause, these functions read the map again with the option changed.
namespace bubblecover {

/// For a start or goal outside free space. The text continues the sentence "start (1, 2) ...".
std::string explain_blocked_position(const std::vector<double>& position, const LoadedMap& map,
                                     const IngestStage& ingest, const InputLimits& limits);

/// For random pairs that could not be drawn.
std::string explain_no_random_pair(const EnvironmentConfig& environment, const Settings& settings,
                                   const LoadedMap& map);

}  // namespace bubblecover
