#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace bubblecover {

/// SHA-256 of a sequence of values, the same on every machine. Read it once, at the end.
class Digest {
 public:
  Digest();

  Digest& add_bytes(std::string_view bytes);
  /// These mark where each value ends, so that no two sequences give the same bytes.
  Digest& add(std::int64_t number);
  Digest& add(std::string_view text);
  Digest& add(std::span<const double> numbers);

  std::string hex();
  /// The first 64 bits, as a seed.
  std::uint64_t seed();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

}  // namespace bubblecover
