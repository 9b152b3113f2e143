#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bubblecover {

/// Keys keep the order in which they were written.
using Json = nlohmann::ordered_json;

/// A JSON value together with its file and key path, so that every error message can name them. It
/// refers to the value and does not own it. Each accessor throws InputError on the wrong type.
class JsonCursor {
 public:
  JsonCursor(const Json& value, std::string file, std::string path = "");

  const Json& value() const { return *value_; }
  const std::string& file() const { return file_; }
  /// For example `planners[1].cover`; empty at the top level.
  const std::string& path() const { return path_; }

  std::optional<JsonCursor> find(std::string_view key) const;
  /// A key that must be there.
  JsonCursor at(std::string_view key) const;
  /// The value at `key`, or an empty object if there is no such key.
  JsonCursor section(std::string_view key) const;
  std::vector<JsonCursor> elements() const;

  double number() const;
  double positive_number() const;
  std::string text() const;
  /// A list of numbers: `count` of them, or with no count, at least one.
  std::vector<double> numbers(std::optional<int> count = std::nullopt) const;

  /// Requires an object whose keys are all among `known`.
  void allow_only(std::span<const std::string> known) const;

  /// Throws "FILE: PATH is VALUE; it must RULE".
  [[noreturn]] void must(std::string_view rule) const;
  /// Throws "FILE: PATH MESSAGE".
  [[noreturn]] void fail(std::string_view message) const;

 private:
  std::string path_to(std::string_view key) const;

  const Json* value_;
  std::string file_;
  std::string path_;
};

}  // namespace bubblecover
