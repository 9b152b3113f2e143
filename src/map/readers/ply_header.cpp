#include "bubblecover/map/readers/ply_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

using Words = std::vector<std::string>;

Words lower_case_words(std::string_view line) {
  std::istringstream stream(lower_case(line));
  Words words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

std::optional<ScalarType> parse_type(std::string_view word) {
  using enum ScalarType::Kind;
  struct Spelling {
    std::string_view classic;
    std::string_view sized;
    ScalarType type;
  };
  static constexpr std::array<Spelling, 10> spellings{{{"char", "int8", {signed_integer, 1}},
                                                       {"uchar", "uint8", {unsigned_integer, 1}},
                                                       {"short", "int16", {signed_integer, 2}},
                                                       {"ushort", "uint16", {unsigned_integer, 2}},
                                                       {"int", "int32", {signed_integer, 4}},
                                                       {"uint", "uint32", {unsigned_integer, 4}},
                                                       {"int64", "int64", {signed_integer, 8}},
                                                       {"uint64", "uint64", {unsigned_integer, 8}},
                                                       {"float", "float32", {real, 4}},
                                                       {"double", "float64", {real, 8}}}};
  for (const Spelling& spelling : spellings) {
    if (word == spelling.classic || word == spelling.sized) return spelling.type;
  }
  return std::nullopt;
}

bool add_element(const Words& words, PlyHeader& header) {
  if (words.size() != 3) return false;
  PlyElement& element = header.elements.emplace_back();
  element.name = words[1];
  const char* end = words[2].data() + words[2].size();
  const auto [stop, error] = std::from_chars(words[2].data(), end, element.count);
  return error == std::errc() && stop == end;
}

bool add_property(const Words& words, PlyHeader& header) {
  const bool is_list = words.size() == 5 && words[1] == "list";
  if (header.elements.empty() || (!is_list && words.size() != 3)) return false;
  const auto type = parse_type(words[words.size() - 2]);
  const auto length_type = is_list ? parse_type(words[2]) : std::nullopt;
  if (!type || is_list != length_type.has_value()) return false;
  header.elements.back().properties.push_back({words.back(), *type, length_type});
  return true;
}

std::optional<PlyEncoding> parse_encoding(const Words& words) {
  if (words.size() < 2) return std::nullopt;
  if (words[1] == "ascii") return PlyEncoding::ascii;
  if (words[1] == "binary_little_endian") return PlyEncoding::little_endian;
  if (words[1] == "binary_big_endian") return PlyEncoding::big_endian;
  return std::nullopt;
}

// Whether an unrecognised line can be treated as a comment. A misspelt declaration cannot, nor can
// data after a missing end_header.
bool is_free_text(const Words& words, std::string_view line) {
  const auto is_control = [](char c) { return c >= 0 && c < ' ' && c != '\t'; };
  const bool declares = words.size() > 1 && (parse_type(words[1]) || words[1] == "list" ||
                                             words[1] == "vertex" || words[1] == "face");
  return !declares && words[0] != "format" && words[0] != "element" && words[0] != "property" &&
         !parse_number(words[0]) && std::ranges::none_of(trim(line), is_control);
}

}  // namespace

const PlyProperty* PlyElement::find(std::string_view property) const {
  const auto found = std::ranges::find(properties, property, &PlyProperty::name);
  return found == properties.end() ? nullptr : &*found;
}

const PlyElement* PlyHeader::find(std::string_view name) const {
  const auto found = std::ranges::find(elements, name, &PlyElement::name);
  return found == elements.end() ? nullptr : &*found;
}

PlyHeader parse_ply_header(std::string_view bytes, const std::string& name) {
  PlyHeader header;
  std::optional<PlyEncoding> encoding;
  bool is_ply = false;
  for (std::size_t number = 1; header.body < bytes.size(); ++number) {
    const std::size_t end = std::min(bytes.find('\n', header.body), bytes.size());
    const std::string_view line = bytes.substr(header.body, end - header.body);
    header.body = std::min(end + 1, bytes.size());
    const Words words = lower_case_words(line);
    is_ply = is_ply || (!words.empty() && words[0] == "ply");
    if (words.empty() || words[0] == "ply" || words[0] == "comment" || words[0] == "obj_info") {
      continue;
    }
    if (words[0] == "end_header") {
      if (!encoding) throw InputError(name + ": the PLY header has no format line");
      header.encoding = *encoding;
      return header;
    }
    if (words[0] == "format") encoding = parse_encoding(words);
    const bool understood = (words[0] == "format" && encoding) ||
                            (words[0] == "element" && add_element(words, header)) ||
                            (words[0] == "property" && add_property(words, header));
    if (!understood && is_ply && is_free_text(words, line)) {
      header.unrecognized_lines.emplace_back(trim(line));
    } else if (!understood) {
      throw InputError(fmt::format("{}:{}: \"{}\" is not a line of a PLY header", name, number,
                                   excerpt(trim(line))));
    }
  }
  throw InputError(name + ": the file ends before end_header");
}

}  // namespace bubblecover::detail
