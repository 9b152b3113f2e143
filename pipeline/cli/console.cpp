#include "bubblecover/pipeline/cli/console.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {

void log_line(const std::string& line) { std::cerr << printable(line) + '\n'; }

void log_if_warning(const std::string& line) {
  if (line.starts_with("warning")) log_line(line);
}

void print_json(const Json& value) { std::cout << compact(value) << '\n'; }

}  // namespace bubblecover::cli
