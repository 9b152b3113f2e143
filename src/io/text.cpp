#include "bubblecover/io/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <system_error>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

using namespace std::string_view_literals;

// Without a byte-order mark, UTF-16 is recognised by the zero bytes of its first characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, std::string_view name) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("{}: this system cannot read {}; save it as UTF-8", name, encoding));
  }
  std::string text(bytes.size() * 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) {
    throw InputError(
        fmt::format("{}: broken {} text at byte {}", name, encoding, bytes.size() - in_left));
  }
  text.resize(text.size() - out_left);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

bool is_wide_text(std::string_view bytes) { return wide_encoding(bytes) != nullptr; }

std::string decode_text(std::string bytes, std::string_view name) {
  if (const char* encoding = wide_encoding(bytes))
    bytes = to_utf8(std::move(bytes), encoding, name);
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with("\xef\xbb\xbf")) marks += 3;
  bytes.erase(0, marks);
  // DOS tools end a file with Ctrl-Z.
  if (bytes.ends_with('\x1a')) bytes.pop_back();
  unify_line_ends(bytes);
  return bytes;
}

std::string_view trim(std::string_view text) {
  const auto is_plain = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (!text.empty() && is_plain(text.front()) && is_plain(text.back())) return text;
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00a0"sv}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const std::size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view typeset_minus = "\u2212";
  double sign = 1;
  if (text.starts_with('+') || text.starts_with(typeset_minus)) {
    sign = text.starts_with('+') ? 1 : -1;
    text.remove_prefix(sign > 0 ? 1 : typeset_minus.size());
    if (text.starts_with('-')) return std::nullopt;
  }
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return sign * value;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  // Never cut inside a UTF-8 character.
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
  return length < text.size() ? shown + "..." : shown;
}

std::string suggest(std::string_view word, std::span<const std::string> known) {
  const std::string lower = lower_case(word.substr(0, 100));
  const auto closest = std::ranges::min_element(
      known, {}, [&](const std::string& name) { return edit_distance(lower, name); });
  if (closest == known.end()) return "it takes none";
  if (edit_distance(lower, *closest) <= std::max<std::size_t>(1, closest->size() / 3)) {
    return fmt::format("did you mean \"{}\"?", *closest);
  }
  return fmt::format("the choices are {}", fmt::join(known, ", "));
}

std::string list_of_names(std::span<const std::string> names) {
  constexpr std::size_t most = 5;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), most)))
    list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", excerpt(name));
  return names.size() > most ? fmt::format("{} and {} more", list, names.size() - most) : list;
}

std::string format_coordinate(double metres) {
  const std::size_t whole_digits = fmt::formatted_size("{:.0f}", std::abs(metres));
  const auto digits = static_cast<int>(std::clamp<std::size_t>(whole_digits + 3, 6, 17));
  // Adding zero turns -0 into 0.
  return fmt::format("{:.{}g}", metres + 0.0, digits);
}

std::string format_position(std::span<const double> position) {
  std::string text;
  for (const double coordinate : position)
    text += (text.empty() ? "" : ", ") + format_coordinate(coordinate);
  return "(" + text + ")";
}

std::string file_name_for(const std::string& text) {
  std::string name = excerpt(text);
  std::ranges::replace_if(
      name,
      [](unsigned char byte) {
        return byte < 0x80 && std::isalnum(byte) == 0 && byte != '-' && byte != '.';
      },
      '_');
  if (name.starts_with('.') || name.starts_with('-')) name[0] = '_';
  return name;
}

}  // namespace bubblecover
