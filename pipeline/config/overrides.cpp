#include "bubblecover/pipeline/config/overrides.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <span>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/config/sweep.hpp"

namespace bubblecover {
namespace {

// Dots inside brackets belong to a name.
std::vector<std::string> split_key(std::string_view key) {
  std::vector<std::string> steps;
  while (!key.empty()) {
    const bool bracketed = key.starts_with('[');
    const std::size_t end =
        bracketed ? key.find(']') : std::min(key.find_first_of(".["), key.size());
    if (end == std::string_view::npos) throw InputError("a [ is not closed");
    steps.emplace_back(bracketed ? key.substr(1, end - 1) : key.substr(0, end));
    if (steps.back().empty()) throw InputError("the key has an empty part");
    key.remove_prefix(bracketed ? end + 1 : end);
    if (key.starts_with('.')) key.remove_prefix(1);
  }
  return steps;
}

std::vector<Json*> select_elements(Json& list, const std::string& step) {
  std::vector<Json*> selected;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (step == std::to_string(i)) return {&list[i]};
    const bool named = list[i].is_object() && list[i].value("name", Json()) == step;
    if (named || step == "*") selected.push_back(&list[i]);
  }
  if (selected.empty()) {
    throw InputError(fmt::format("the list has {} elements, and none is numbered or named \"{}\"",
                                 list.size(), excerpt(step)));
  }
  return selected;
}

void assign(Json& target, std::span<const std::string> steps, const Json& value) {
  if (steps.empty()) {
    target = value;
  } else if (is_sweep(target) && steps[0] != "sweep" && target["sweep"].is_array()) {
    for (Json& choice : target["sweep"]) assign(choice, steps, value);
  } else if (target.is_array()) {
    for (Json* element : select_elements(target, steps[0]))
      assign(*element, steps.subspan(1), value);
  } else if (target.is_object() || target.is_null()) {
    assign(target[lower_case(trim(steps[0]))], steps.subspan(1), value);
  } else {
    throw InputError(
        fmt::format("{} has no key \"{}\"", excerpt(target.dump()), excerpt(steps[0])));
  }
}

Json read_value(std::string_view text, bool is_text) {
  if (text.starts_with('{') || text.starts_with('[') || text.starts_with('"')) {
    return with_plain_keys(parse_json(text, "the value"), "the value");
  }
  if (!is_text && Json::accept(text)) return Json::parse(text);
  if (const auto number = parse_number(text); !is_text && number && std::isfinite(*number)) {
    return *number;
  }
  Json value(text);
  if (value.dump(-1, ' ', false, Json::error_handler_t::ignore) !=
      value.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    throw InputError("the value is not UTF-8");
  }
  return value;
}

}  // namespace

void apply_override(Json& config, std::string_view assignment) {
  try {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos || equals == 0) throw InputError("write KEY=VALUE");
    const std::vector<std::string> steps = split_key(assignment.substr(0, equals));
    const std::string key = lower_case(steps.back());
    const bool is_text = key == "name" || key == "path" || key == "dataset" || key == "description";
    assign(config, steps, read_value(assignment.substr(equals + 1), is_text));
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set {}: {}", excerpt(assignment), error.what()));
  }
}

}  // namespace bubblecover
