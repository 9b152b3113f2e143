#pragma once

#include <filesystem>

#include "bubblecover/map/read_options.hpp"

namespace bubblecover {

/// From the variables poses, ranges and thetas of a MATLAB file. Throws InputError.
std::vector<LaserScan> read_mat_scans(const std::filesystem::path& path,
                                      const ReadOptions& options);

}  // namespace bubblecover
