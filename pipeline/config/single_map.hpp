#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "bubblecover/pipeline/config/config.hpp"

namespace bubblecover {

/// The config of the commands that take one map: one environment and one planner, whose sections
/// stand side by side in `flat` with the top-level options, as do the keys of `overrides`.
Config single_map_config(const std::string& map, Json flat,
                         const std::vector<std::string>& overrides, const Log& log);

}  // namespace bubblecover
