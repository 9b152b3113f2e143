#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bubblecover {

/// Reads "X,Y" or "X,Y,Z" as given for `flag`. Throws InputError.
std::vector<double> parse_position(std::string_view text, std::string_view flag);

/// Throws InputError unless the position has the map's dimension.
void check_dimension(const std::vector<double>& position, std::string_view flag, int dimension);

/// "(1.2, 5.05)".
std::string describe_position(const std::vector<double>& position);

}  // namespace bubblecover
