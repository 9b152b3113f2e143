#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace bubblecover {

/// Writes the file that --out names atomically, by calling `write`. Throws InputError if that file
/// is `results`, and std::runtime_error if it cannot be written.
void write_output(const std::filesystem::path& path, const std::filesystem::path& results,
                  const std::function<void(std::ostream&)>& write);

}  // namespace bubblecover
