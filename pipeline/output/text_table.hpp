#pragma once

#include <string>
#include <vector>

namespace bubblecover {

/// Rows of cells as aligned lines. The first `left_columns` are flush left and the rest flush
/// right.
std::string format_table(const std::vector<std::vector<std::string>>& rows,
                         std::size_t left_columns);

/// Makes a user's text safe for a terminal, by replacing control characters and invalid UTF-8.
std::string printable(std::string text);

}  // namespace bubblecover
