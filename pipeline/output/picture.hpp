#pragma once

#include <filesystem>
#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover {

/// "png", "pdf" or "svg", by the file's extension. Throws InputError for any other.
std::string picture_format(const std::filesystem::path& path);

/// Has the Python package draw `data`: a title, marks, a field's planes, and optionally `queries`,
/// or a trial's `bubble_cover` and `segments`.
void save_picture(const std::filesystem::path& path, const Json& data);

/// Has the Python package draw `trial`, an exported row of `results`, in the map stored there.
void save_trial_picture(const std::filesystem::path& path, const std::filesystem::path& results,
                        const Json& trial);

}  // namespace bubblecover
