#include "bubblecover/stages/options/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/stages/options/digest.hpp"
#include "bubblecover/stages/options/path_text.hpp"

namespace bubblecover {
namespace {

template <class T>
struct Unwrapped {
  using Type = T;
};
template <class T>
struct Unwrapped<std::optional<T>> {
  using Type = T;
};

// Empty for a range that allows everything.
std::string describe(const Range& range) {
  if (std::isfinite(range.high)) {
    return range.excludes_low ? fmt::format("above {} and at most {}", range.low, range.high)
                              : fmt::format("between {} and {}", range.low, range.high);
  }
  if (!std::isfinite(range.low)) return "";
  return fmt::format("{} {}", range.excludes_low ? "above" : "at least", range.low);
}

Json number_schema(const Range& range, bool whole, bool nullable) {
  const char* type = whole ? "integer" : "number";
  Json schema{{"type", nullable ? Json::array({type, "null"}) : Json(type)}};
  if (std::isfinite(range.low)) {
    schema[range.excludes_low ? "exclusiveMinimum" : "minimum"] = range.low;
  }
  if (std::isfinite(range.high)) schema["maximum"] = range.high;
  return schema;
}

template <class Plain>
Plain read_number(const JsonCursor& cursor, const Range& range) {
  const double value = cursor.number();
  if (value < range.low || value > range.high || (range.excludes_low && value == range.low)) {
    cursor.must("be " + describe(range));
  }
  if constexpr (std::is_integral_v<Plain>) {
    // Beyond this a double no longer holds every whole number.
    const double largest =
        std::min(0x1p53 - 1, static_cast<double>(std::numeric_limits<Plain>::max()));
    if (value != std::floor(value)) cursor.must("be a whole number");
    if (std::abs(value) > largest) cursor.must(fmt::format("be at most {:.0f}", largest));
  }
  return static_cast<Plain>(value);
}

std::string read_nonempty_text(const JsonCursor& cursor) {
  std::string text = cursor.text();
  if (text.empty() || text.find('\0') != std::string::npos) {
    cursor.must("be a string that is not empty and has no null character");
  }
  return text;
}

std::filesystem::path read_path(const JsonCursor& cursor, const std::filesystem::path& folder) {
  return folder / expand_path(read_nonempty_text(cursor), folder, cursor);
}

std::size_t read_choice(const JsonCursor& cursor, const std::vector<std::string>& names) {
  const std::string text = lower_case(trim(cursor.text()));
  const auto found = std::ranges::find(names, text);
  if (found == names.end()) cursor.must(fmt::format("be one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

Option typed_option(std::string name, std::string meaning, std::string rule, Json schema) {
  Option option;
  option.name = std::move(name);
  option.meaning = std::move(meaning);
  option.rule = std::move(rule);
  option.schema = [schema = std::move(schema)] { return schema; };
  return option;
}

}  // namespace

Option& OptionSet::add(Option option) {
  if (std::ranges::count(options_, option.name, &Option::name) > 0) {
    throw std::invalid_argument(
        fmt::format("the option \"{}\" is declared twice; give it another name", option.name));
  }
  return options_.emplace_back(std::move(option));
}

template <class Number>
void OptionSet::number(std::string name, Number& target, Range range, std::string meaning) {
  using Plain = typename Unwrapped<Number>::Type;
  constexpr bool whole = std::is_integral_v<Plain>;
  constexpr bool nullable = !std::is_same_v<Plain, Number>;
  std::string rule = whole ? "whole number" : "number";
  if (!describe(range).empty()) rule += ", " + describe(range);
  Option& option = add(typed_option(std::move(name), std::move(meaning), std::move(rule),
                                    number_schema(range, whole, nullable)));
  option.read = [&target, range](const JsonCursor& cursor) {
    target = nullable && cursor.value().is_null() ? Number() : read_number<Plain>(cursor, range);
  };
  option.value = [&target] {
    const std::optional<Plain> value = target;
    return value ? Json(*value) : Json();
  };
}

template void OptionSet::number(std::string, double&, Range, std::string);
template void OptionSet::number(std::string, int&, Range, std::string);
template void OptionSet::number(std::string, std::int64_t&, Range, std::string);
template void OptionSet::number(std::string, std::optional<double>&, Range, std::string);
template void OptionSet::number(std::string, std::optional<int>&, Range, std::string);
template void OptionSet::number(std::string, std::optional<std::int64_t>&, Range, std::string);

void OptionSet::flag(std::string name, bool& target, std::string meaning) {
  Option& option = add(
      typed_option(std::move(name), std::move(meaning), "true or false", {{"type", "boolean"}}));
  option.read = [&target](const JsonCursor& cursor) {
    if (!cursor.value().is_boolean()) cursor.must("be true or false");
    target = cursor.value().get<bool>();
  };
  option.value = [&target] { return Json(target); };
}

Option& OptionSet::text(std::string name, std::string& target, std::string meaning) {
  Option& option = add(typed_option(std::move(name), std::move(meaning), "text",
                                    {{"type", "string"}, {"minLength", 1}}));
  option.read = [&target](const JsonCursor& cursor) { target = read_nonempty_text(cursor); };
  option.value = [&target] { return target.empty() ? Json() : Json(target); };
  return option;
}

Option& OptionSet::path(std::string name, std::filesystem::path& target, std::string meaning) {
  Option& option = add(typed_option(std::move(name), std::move(meaning), "path",
                                    {{"type", "string"}, {"minLength", 1}}));
  option.names_file = true;
  option.read = [&target, folder = folder_](const JsonCursor& cursor) {
    target = read_path(cursor, folder);
  };
  option.value = [&target] {
    return target.empty() ? Json() : Json(std::filesystem::absolute(target).string());
  };
  return option;
}

Option& OptionSet::paths(std::string name, std::vector<std::filesystem::path>& target,
                         std::string meaning) {
  Option& option =
      add(typed_option(std::move(name), std::move(meaning), "list of paths",
                       {{"type", {"array", "string"}}, {"items", {{"type", "string"}}}}));
  option.read = [&target, folder = folder_](const JsonCursor& cursor) {
    target.clear();
    for (const JsonCursor& each :
         cursor.value().is_string() ? std::vector{cursor} : cursor.elements())
      target.push_back(read_path(each, folder));
  };
  option.value = [&target] {
    Json list;
    for (const std::filesystem::path& each : target) list.push_back(absolute(each).string());
    return list;
  };
  return option;
}

Option& OptionSet::add_choice(std::string name, std::vector<std::string> names, std::string meaning,
                              std::function<void(std::size_t)> set,
                              std::function<std::size_t()> get) {
  Option& option =
      add(typed_option(std::move(name), std::move(meaning),
                       fmt::format("`{}`", fmt::join(names, "`, `")), {{"enum", names}}));
  option.read = [names, set = std::move(set)](const JsonCursor& cursor) {
    set(read_choice(cursor, names));
  };
  option.value = [names = std::move(names), get = std::move(get)] {
    return get() < names.size() ? Json(names[get()]) : Json();
  };
  return option;
}

Option& OptionSet::choice(std::string name, std::string& target, std::vector<std::string> names,
                          std::string meaning) {
  auto set = [&target, names](std::size_t index) { target = names[index]; };
  auto get = [&target, names] {
    return static_cast<std::size_t>(std::ranges::find(names, target) - names.begin());
  };
  return add_choice(std::move(name), std::move(names), std::move(meaning), set, get);
}

void OptionSet::choices(std::string name, std::vector<std::string>& target,
                        std::vector<std::string> names, std::string meaning) {
  Option& option = add(typed_option(std::move(name), std::move(meaning),
                                    fmt::format("list of `{}`", fmt::join(names, "`, `")),
                                    {{"type", "array"}, {"items", {{"enum", names}}}}));
  option.read = [&target, names = std::move(names)](const JsonCursor& cursor) {
    target.clear();
    for (const JsonCursor& element : cursor.elements()) {
      target.push_back(names[read_choice(element, names)]);
    }
  };
  option.value = [&target] { return Json(target); };
}

Option& OptionSet::variant(std::string name, std::string& target, std::vector<NamedType> types,
                           std::string meaning, const Declare& declare) {
  std::vector<std::string> names;
  for (const NamedType& type : types) names.push_back(type.name);
  Option& option = choice(std::move(name), target, std::move(names), std::move(meaning));
  if (types.empty()) {
    // A schema may not have an empty list of choices.
    option.rule = "a registered name";
    option.schema = [] { return Json{{"type", "string"}}; };
    option.read = [](const JsonCursor& cursor) {
      cursor.fail("is not registered in this program; run the one that registers it");
    };
  }
  option.variants = std::move(types);
  option.declare_variant = [&target, declare](const std::string& chosen, OptionSet& options) {
    target = chosen;
    declare(options);
  };
  return option;
}

Option& OptionSet::section(std::string name, std::string meaning, const Declare& declare) {
  Option& option = add(typed_option(std::move(name), std::move(meaning), "object", {}));
  option.section = std::make_shared<OptionSet>(folder_);
  declare(*option.section);
  option.read = [inner = option.section](const JsonCursor& cursor) { inner->read(cursor); };
  option.value = [inner = option.section] { return inner->values(); };
  return option;
}

Option& OptionSet::optional_section(std::string name, bool& present, std::string meaning,
                                    const Declare& declare) {
  Option& option = section(std::move(name), std::move(meaning), declare);
  option.read = [&present, read = option.read](const JsonCursor& cursor) {
    present = !cursor.value().is_null();
    if (present) read(cursor);
  };
  option.value = [&present, value = option.value] { return present ? value() : Json(); };
  return option;
}

void OptionSet::select_variant(const JsonCursor& object) {
  const auto found = std::ranges::find_if(
      options_, [](const Option& option) { return option.declare_variant != nullptr; });
  if (found == options_.end()) return;
  // A copy, since declaring more options moves the list.
  const Option selector = *found;  // NOLINT(performance-unnecessary-copy-initialization)
  if (selector.required || object.find(selector.name)) selector.read(object.at(selector.name));
  selector.declare_variant(selector.value().get<std::string>(), *this);
}

void OptionSet::read(const JsonCursor& object) {
  select_variant(object);
  std::vector<std::string> names;
  for (const Option& option : options_) names.push_back(option.name);
  object.allow_only(names);
  for (const Option& option : options_) {
    if (option.required || object.find(option.name)) {
      option.read(object.at(option.name));
    } else if (option.section && !option.value().is_null()) {
      // Its variant and its checks apply to the defaults too.
      option.read(object.section(option.name));
    }
  }
  for (const auto& rule : checks_) rule(object);
}

Json OptionSet::values() const {
  Json object = Json::object();
  for (const Option& option : options_) {
    if (Json value = option.value(); !value.is_null()) object[option.name] = std::move(value);
  }
  return object;
}

Json OptionSet::identity() const {
  Json object = values();
  for (const Option& option : options_) {
    if (!object.contains(option.name)) continue;
    Json& value = object[option.name];
    if (option.section) value = option.section->identity();
    if (option.names_file && value.is_string()) {
      value = Digest().add_bytes(read_file(value.get<std::string>())).hex();
    }
  }
  return object;
}

}  // namespace bubblecover
