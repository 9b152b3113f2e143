#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bubblecover/io/json_cursor.hpp"

namespace bubblecover {

/// The values that a number may take.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
};

constexpr Range at_least(double low) { return {.low = low}; }
constexpr Range above(double low) { return {.low = low, .excludes_low = true}; }
constexpr Range between(double low, double high) { return {.low = low, .high = high}; }

/// One of the values of a "type".
struct NamedType {
  std::string name;
  std::string summary;
};

class OptionSet;
using Declare = std::function<void(OptionSet&)>;

/// One key of a config object, bound to the variable that it sets.
struct Option {
  std::string name;
  std::string meaning;
  /// What the value must be, in words: "a number above 0".
  std::string rule;
  /// The same as a JSON Schema.
  std::function<Json()> schema;
  std::function<void(const JsonCursor&)> read;
  /// The variable's value; null if it is unset.
  std::function<Json()> value;
  bool required = false;
  bool names_file = false;
  /// For an option that selects a variant: the choices, and a call that selects one and declares
  /// the options that come with it.
  std::vector<NamedType> variants;
  std::function<void(const std::string&, OptionSet&)> declare_variant;
  /// For an option that is an object of further options.
  std::shared_ptr<OptionSet> section;
};

/// The options of one config object. Each is declared once, with the variable that receives it and
/// whose initial value is its default. Parsing, validation, the resolved config, the JSON Schema
/// and the config reference all follow from that. The variables must outlive the set.
///
///     options.number("overlap", ebg.overlap, between(0, 1), "How deep a centre may lie ...");
class OptionSet {
 public:
  /// Relative paths are read from `folder`.
  explicit OptionSet(std::filesystem::path folder = {}) : folder_(std::move(folder)) {}

  /// `Number` is double, int or int64_t, or an optional one of these, which null leaves unset.
  template <class Number>
  void number(std::string name, Number& target, Range range, std::string meaning);
  void flag(std::string name, bool& target, std::string meaning);
  Option& text(std::string name, std::string& target, std::string meaning);
  /// Expands `${VAR}` and a leading `~/`.
  Option& path(std::string name, std::filesystem::path& target, std::string meaning);
  /// A list of such paths, or just one.
  Option& paths(std::string name, std::vector<std::filesystem::path>& target, std::string meaning);
  Option& choice(std::string name, std::string& target, std::vector<std::string> names,
                 std::string meaning);
  /// `names` are those of the enumerators, in order.
  template <class Enum>
  void enumeration(std::string name, Enum& target, std::vector<std::string> names,
                   std::string meaning) {
    add_choice(
        std::move(name), std::move(names), std::move(meaning),
        [&target](std::size_t index) { target = static_cast<Enum>(index); },
        [&target] { return static_cast<std::size_t>(target); });
  }
  /// Any number of `names`.
  void choices(std::string name, std::vector<std::string>& target, std::vector<std::string> names,
               std::string meaning);

  /// A choice that brings further options, which `declare` adds once `target` is set.
  Option& variant(std::string name, std::string& target, std::vector<NamedType> types,
                  std::string meaning, const Declare& declare);
  /// An object of further options.
  Option& section(std::string name, std::string meaning, const Declare& declare);
  /// The same, but left out unless the config has it; `present` says which.
  Option& optional_section(std::string name, bool& present, std::string meaning,
                           const Declare& declare);
  /// Like all of these, it throws std::invalid_argument if the name is taken.
  Option& add(Option option);

  /// A rule that ties several options together, run after all are read.
  void check(std::function<void(const JsonCursor&)> rule) { checks_.push_back(std::move(rule)); }

  /// Sets the variables. Throws InputError, naming the file, the key and the rule.
  void read(const JsonCursor& object);

  /// Every option that is set, defaults included.
  Json values() const;
  /// The same with each file's checksum in place of its path, so that moving a file does not change
  /// a trial's identity.
  Json identity() const;

  const std::vector<Option>& options() const { return options_; }

 private:
  Option& add_choice(std::string name, std::vector<std::string> names, std::string meaning,
                     std::function<void(std::size_t)> set, std::function<std::size_t()> get);
  void select_variant(const JsonCursor& object);

  std::filesystem::path folder_;
  std::vector<Option> options_;
  std::vector<std::function<void(const JsonCursor&)>> checks_;
};

}  // namespace bubblecover
