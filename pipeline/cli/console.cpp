#include "bubblecover/pipeline/cli/console.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {

void note(const std::string& line) { std::cerr << printable(line) + '\n'; }

void note_warnings(const std::string& line) {
  if (line.starts_with("warning")) note(line);
}

void print_json(const Json& value) { std::cout << compact(value) << '\n'; }

}  // namespace bubblecover::cli
