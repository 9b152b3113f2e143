#pragma once

#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover::cli {

/// Prints a line on standard error.
void log_line(const std::string& line);
/// Prints the line only if it is a warning.
void log_if_warning(const std::string& line);

/// One line of JSON on standard output.
void print_json(const Json& value);

}  // namespace bubblecover::cli
