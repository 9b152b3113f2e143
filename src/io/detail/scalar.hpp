#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace bubblecover::detail {

/// How a binary file stores a number.
struct ScalarType {
  enum class Kind { signed_integer, unsigned_integer, real };
  Kind kind = Kind::real;
  std::size_t bytes = 0;

  bool is_single_precision() const { return kind == Kind::real && bytes == 4; }

  bool is_valid() const {
    return bytes == 8 || bytes == 4 || bytes == 2 || (bytes == 1 && kind != Kind::real);
  }
};

inline double half_to_double(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : NAN;
  return bits >> 15U == 0 ? size : -size;
}

/// The number at `data`, of a valid type.
inline double load_scalar(const char* data, ScalarType type, bool big_endian = false) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.bytes; ++i) {
    bits = bits << 8U | static_cast<unsigned char>(data[big_endian ? i : type.bytes - 1 - i]);
  }
  if (type.kind == ScalarType::Kind::unsigned_integer) return static_cast<double>(bits);
  if (type.kind == ScalarType::Kind::signed_integer) {
    const std::size_t unused = (64 - 8 * type.bytes) % 64;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }
  if (type.bytes == 2) return half_to_double(bits);
  return type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                         : std::bit_cast<double>(bits);
}

/// A little-endian count of `bytes` bytes.
inline std::size_t load_count(const char* data, std::size_t bytes) {
  return static_cast<std::size_t>(load_scalar(data, {ScalarType::Kind::unsigned_integer, bytes}));
}

}  // namespace bubblecover::detail
