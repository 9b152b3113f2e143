#include "bubblecover/io/json_cursor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {

JsonCursor::JsonCursor(const Json& value, std::string file, std::string path)
    : value_(&value), file_(std::move(file)), path_(std::move(path)) {}

std::string JsonCursor::path_to(std::string_view key) const {
  return path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key);
}

std::optional<JsonCursor> JsonCursor::find(std::string_view key) const {
  if (!value_->is_object()) must("be an object");
  const auto found = value_->find(std::string(key));
  if (found == value_->end()) return std::nullopt;
  return JsonCursor(*found, file_, path_to(key));
}

JsonCursor JsonCursor::at(std::string_view key) const {
  if (auto found = find(key)) return *found;
  fail(fmt::format("needs the key \"{}\"", key));
}

JsonCursor JsonCursor::section(std::string_view key) const {
  static const Json nothing = Json::object();
  return find(key).value_or(JsonCursor(nothing, file_, path_to(key)));
}

std::vector<JsonCursor> JsonCursor::elements() const {
  if (!value_->is_array()) must("be a list");
  std::vector<JsonCursor> cursors;
  for (const Json& element : *value_) {
    cursors.emplace_back(element, file_, fmt::format("{}[{}]", path_, cursors.size()));
  }
  return cursors;
}

double JsonCursor::number() const {
  if (!value_->is_number()) must("be a number");
  return value_->get<double>();
}

double JsonCursor::positive_number() const {
  if (number() <= 0) must("be above 0");
  return number();
}

std::string JsonCursor::text() const {
  if (!value_->is_string()) must("be a string");
  return value_->get<std::string>();
}

std::vector<double> JsonCursor::numbers(std::optional<int> count) const {
  if (!value_->is_array() || value_->empty() || (count && std::ssize(*value_) != *count) ||
      !std::ranges::all_of(*value_, [](const Json& x) { return x.is_number(); })) {
    must(count ? fmt::format("be a list of {} numbers", *count) : "be a list of numbers");
  }
  return value_->get<std::vector<double>>();
}

void JsonCursor::allow_only(std::span<const std::string> known) const {
  if (!value_->is_object()) must("be an object");
  for (const auto& entry : value_->items()) {
    if (std::ranges::find(known, entry.key()) != known.end()) continue;
    fail(
        fmt::format("has no option \"{}\"; {}", excerpt(entry.key()), suggest(entry.key(), known)));
  }
}

void JsonCursor::must(std::string_view rule) const {
  fail(fmt::format("is {}; it must {}", excerpt(compact(*value_)), rule));
}

void JsonCursor::fail(std::string_view message) const {
  throw InputError(
      fmt::format("{}: {} {}", file_, path_.empty() ? "the top level" : path_, message));
}

}  // namespace bubblecover
