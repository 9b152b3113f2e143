#pragma once

#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// Runs the queries stage for each of the experiment's environments, once for those that share
/// their pairs, and on several threads. It says where random pairs come from, and adds what is
/// doubtful about them to the experiment's warnings.
std::vector<std::vector<ListedQuery>> list_all_queries(Experiment& experiment, const Log& log);

}  // namespace bubblecover
