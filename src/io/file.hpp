#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "bubblecover/io/limits.hpp"

namespace bubblecover {

/// The bytes of a file. Throws InputError with the system's reason if it cannot be read.
std::string read_file(const std::filesystem::path& path, const InputLimits& limits = {});

/// Decompresses `bytes` if they are gzip data, or else returns them unchanged. `name` is the
/// file's, for messages.
std::string unzip(std::string bytes, std::string_view name, const InputLimits& limits = {});

/// A file's text, unzipped and then decoded as by `decode_text`.
std::string read_text(const std::filesystem::path& path, const InputLimits& limits = {});

}  // namespace bubblecover
