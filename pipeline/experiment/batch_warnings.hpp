#pragma once

#include <string>
#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// Warns where only one of a bubble planner and a baseline asks the field in batches, and the
/// config does not say that this is meant. The experiment's fields must be fitted.
std::vector<std::string> batch_warnings(const Experiment& experiment);

}  // namespace bubblecover
