#pragma once

#include <string_view>

namespace bubblecover::detail {

/// Only the size tells, since a binary file may start with "solid" too.
bool is_complete_binary_stl(std::string_view bytes);

/// For a file that is known to be STL, whole or not.
bool is_binary_stl(std::string_view bytes);

}  // namespace bubblecover::detail
