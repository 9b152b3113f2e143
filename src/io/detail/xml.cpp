#include "bubblecover/io/detail/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

XmlFile::XmlFile(std::string_view text, std::string name) : name_(std::move(name)) {
  for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
    line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result) return;
  throw InputError(fmt::format("{}:{}: not valid XML: {}", name_, line_at(result.offset),
                               lower_case(result.description())));
}

std::size_t XmlFile::line_at(std::ptrdiff_t offset) const {
  return std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1;
}

void XmlFile::fail(pugi::xml_node element, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: <{}> {}", name_, line_at(element.offset_debug()),
                               excerpt(element.name()), message));
}

std::string XmlFile::text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node child : element.children()) (text += child.value()) += ' ';
  return std::string(trim(text));
}

std::vector<double> XmlFile::numbers(pugi::xml_node element) const {
  std::string text = text_of(element);
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\t' || c == '\r'; }, ' ');
  std::vector<double> values;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    values.push_back(parse_number(word).value_or(NAN));
    if (!std::isfinite(values.back()))
      fail(element, fmt::format("holds \"{}\"; it must hold finite numbers", excerpt(word)));
  }
  return values;
}

std::vector<double> XmlFile::numbers(pugi::xml_node element, std::vector<double> defaults) const {
  std::vector<double> values = numbers(element);
  if (values.empty()) return defaults;
  if (values.size() == defaults.size()) return values;
  fail(element, fmt::format("has {} numbers; it must have {}", values.size(), defaults.size()));
}

}  // namespace bubblecover::detail
