#pragma once

#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover::cli {

/// A line on standard error.
void note(const std::string& line);
/// The same, if the line is a warning.
void note_warnings(const std::string& line);

/// One line of JSON on standard output.
void print_json(const Json& value);

}  // namespace bubblecover::cli
