#pragma once

#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover {

/// The readers, fields, samplers, baselines and custom planners with their options, and the bundled
/// configs, as `bubblecover list --json` prints them.
Json list_methods();

/// The section whose `type` can be this: "baseline", "custom", or else "cover".
const char* section_of_planner_type(const std::string& type);

}  // namespace bubblecover
