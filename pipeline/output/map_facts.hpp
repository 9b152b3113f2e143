#pragma once

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// What a map holds, as `bubblecover inspect --json` prints it.
Json map_facts(const LoadedMap& map);

}  // namespace bubblecover
