#pragma once

#include <string>
#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

// Why a map has no room for the robot, and which option mends it. To be sure of the cause, these
// read the map again with that option.
namespace bubblecover {

/// For a start or a goal that the exact field calls not free. It completes "start (1, 2) ...".
std::string explain_blocked_position(const std::vector<double>& position, const LoadedMap& map,
                                     const IngestStage& ingest, const InputLimits& limits);

/// For random pairs that could not be drawn.
std::string explain_no_random_pair(const EnvironmentConfig& environment, const Settings& settings,
                                   const LoadedMap& map);

}  // namespace bubblecover
