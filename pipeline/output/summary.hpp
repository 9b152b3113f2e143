#pragma once

#include <string>

#include "bubblecover/pipeline/store/results_file.hpp"

namespace bubblecover {

/// A table with a line for each variant of an environment and a planner. Environments that differ
/// only in their file get a total for each planner, which stands alone if they are many.
std::string summarize(const ResultsFile& results);

}  // namespace bubblecover
