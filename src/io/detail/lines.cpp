#include "bubblecover/io/detail/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

bool Lines::next() {
  for (line_ = {}; line_.empty() && position_ < text_.size(); ++number_) {
    const std::size_t end = std::min(text_.find('\n', position_), text_.size());
    untrimmed_ = text_.substr(position_, end - position_);
    line_ = trim(untrimmed_);
    position_ = std::min(end + 1, text_.size());
  }
  return !line_.empty();
}

bool Lines::next_uncommented() {
  while (next() && line_.starts_with('#')) {
  }
  return !line_.empty();
}

const std::vector<std::string_view>& Lines::words() {
  words_.clear();
  for (std::size_t end = 0; end < line_.size(); ++end) {
    const std::size_t begin = end;
    while (end < line_.size() && line_[end] != ' ' && line_[end] != '\t') ++end;
    if (end > begin) words_.push_back(line_.substr(begin, end - begin));
  }
  return words_;
}

std::string Lines::place() const { return fmt::format("{}:{}", name_, number_); }

void Lines::fail(std::string_view message) const {
  throw InputError(fmt::format("{}: {}", place(), message));
}

double Lines::number(std::string_view word, std::string_view what) const {
  if (const auto value = parse_number(word)) return *value;
  fail(fmt::format("{} is \"{}\"; it must be a number", what, excerpt(word)));
}

double Lines::finite_number(std::string_view word, std::string_view what) const {
  if (const auto value = parse_number(word); value && std::isfinite(*value)) return *value;
  fail(fmt::format("{} is \"{}\"; it must be a finite number", what, excerpt(word)));
}

std::int64_t Lines::whole_number(std::string_view word, std::string_view what, std::int64_t low,
                                 std::int64_t high) const {
  const double value = parse_number(word).value_or(NAN);
  if (value >= static_cast<double>(low) && value <= static_cast<double>(high) &&
      value == std::floor(value)) {
    return static_cast<std::int64_t>(value);
  }
  fail(fmt::format("{} is \"{}\"; it must be a whole number from {} to {}", what, excerpt(word),
                   low, high));
}

}  // namespace bubblecover::detail
