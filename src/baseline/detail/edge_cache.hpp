#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "bubblecover/baseline/detail/problem.hpp"

namespace bubblecover::detail {

/// A direct-mapped cache of edge collision checks. RRT* retries its step towards the goal until the
/// tree gets nearer, and the simplifier checks most edges of a path many times.
class EdgeCache {
 public:
  explicit EdgeCache(std::size_t dimension)
      : ends_(2 * dimension * slots, std::numeric_limits<double>::quiet_NaN()), free_(slots) {}

  /// The cached result for the edge from `a` to `b`, or else that of `check()`.
  template <class Check>
  bool is_free(Position a, Position b, const Check& check) {
    const std::size_t slot = hash(b, hash(a, 0)) >> (64 - slot_bits);
    const auto ends = std::span(ends_).subspan(2 * a.size() * slot, 2 * a.size());
    if (!std::ranges::equal(a, ends.first(a.size())) ||
        !std::ranges::equal(b, ends.last(b.size()))) {
      free_[slot] = check();
      std::ranges::copy(b, std::ranges::copy(a, ends.begin()).out);
    }
    return free_[slot];
  }

 private:
  static constexpr int slot_bits = 10;
  static constexpr std::size_t slots = std::size_t{1} << slot_bits;

  static std::uint64_t hash(Position position, std::uint64_t seed) {
    for (const double value : position) {
      seed = (std::rotl(seed, 31) ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15U;
    }
    return seed;
  }

  std::vector<double> ends_;
  std::vector<bool> free_;
};

}  // namespace bubblecover::detail
