#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "bubblecover/pipeline/config/config.hpp"

namespace bubblecover {

/// Builds a config with one environment and one planner, for the commands that take a single map.
/// In `flat` and in `overrides`, sections such as `ingest` and `cover` are top-level keys.
Config single_map_config(const std::string& map, Json flat,
                         const std::vector<std::string>& overrides, const Log& log);

/// The same, but wildcards in `map` may match several files.
Config single_entry_config(const std::string& map, Json flat,
                           const std::vector<std::string>& overrides, const Log& log);

/// An error about such a config, without the names of its lists, which the user did not type.
std::string without_list_prefix(std::string message);

}  // namespace bubblecover
