#include "bubblecover/pipeline/config/position.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {

std::vector<double> parse_position(std::string_view text, std::string_view flag) {
  std::vector<double> position;
  for (const std::string_view piece : split(text, ',')) {
    position.push_back(parse_number(trim(piece)).value_or(NAN));
    if (std::isfinite(position.back())) continue;
    throw InputError(
        fmt::format("{} is \"{}\"; it must be finite numbers between commas, such as 1.5,-2", flag,
                    excerpt(text)));
  }
  return position;
}

void check_dimension(const std::vector<double>& position, std::string_view flag, int dimension) {
  if (std::ssize(position) == dimension) return;
  throw InputError(fmt::format("{} {} has {} coordinate{}, but the map is {}D", flag,
                               describe_position(position), position.size(),
                               position.size() == 1 ? "" : "s", dimension));
}

std::string describe_position(const std::vector<double>& position) {
  return fmt::format("({})", fmt::join(position, ", "));
}

}  // namespace bubblecover
