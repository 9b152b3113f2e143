#include "bubblecover/io/detail/uri.hpp"

#include <array>
#include <charconv>

namespace bubblecover::detail {

std::string decode_uri(std::string_view uri) {
  std::string text;
  for (; !uri.empty(); uri.remove_prefix(1)) {
    unsigned code = 0;
    const bool is_escape = uri.size() > 2 && uri[0] == '%' &&
                           std::from_chars(&uri[1], uri.data() + 3, code, 16).ptr == uri.data() + 3;
    text += is_escape ? static_cast<char>(code) : uri[0];
    if (is_escape) uri.remove_prefix(2);
  }
  return text;
}

std::optional<std::string> decode_data_uri(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  if (!uri.substr(0, comma).ends_with(";base64")) return decode_uri(uri.substr(comma + 1));
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values;
  values.fill(-1);
  for (int i = 0; i < 64; ++i) values[digits[i]] = i;
  std::string bytes;
  unsigned pending = 0;
  unsigned bits = 0;
  for (const char digit : uri.substr(comma + 1)) {
    if (digit == '=' || digit == '\n' || digit == '\r' || digit == ' ') continue;
    const int value = values[static_cast<unsigned char>(digit)];
    if (value < 0) return std::nullopt;
    pending = pending << 6U | value;
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes += static_cast<char>(pending >> bits);
  }
  return bytes;
}

}  // namespace bubblecover::detail
