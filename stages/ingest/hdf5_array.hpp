#pragma once

#include <filesystem>

#include "bubblecover/map/read_options.hpp"

namespace bubblecover {

/// The dataset that the options name, or the file's only one of 2 or 3 dimensions. The attributes
/// `cell_size` (or `resolution`) and `origin` may be its own or the root's. Throws InputError.
NumberArray read_hdf5_array(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace bubblecover
