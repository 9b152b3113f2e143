#pragma once

#include <string_view>

namespace bubblecover::detail {

/// Whether the file's size matches the triangle count in its header. The first word is no guide,
/// since a binary file may start with "solid" too.
bool is_complete_binary_stl(std::string_view bytes);

/// Whether a file that is known to be STL is binary, even if it is truncated.
bool is_binary_stl(std::string_view bytes);

}  // namespace bubblecover::detail
