#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace bubblecover {

/// Has `write` fill the file that --out names, whole or not at all. Throws InputError if that file
/// is `results`, and std::runtime_error if it cannot be written.
void write_output(const std::filesystem::path& path, const std::filesystem::path& results,
                  const std::function<void(std::ostream&)>& write);

}  // namespace bubblecover
