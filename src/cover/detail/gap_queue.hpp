#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace bubblecover::detail {

// Penalties are shares of the path's length. An octave is a halving of a gap's width.
inline constexpr double open_penalty_per_octave = 0.02;
inline constexpr double wall_penalty = 0.05;
inline constexpr double wall_penalty_per_octave = 0.05;
inline constexpr double wall_penalty_per_query = 0.05;
inline constexpr double wall_queries_per_open_query = 0.6;

/// The priority queue of `GapSearch`, for both of its sides. Gaps fall into classes by their width,
/// and by whether they look like a stretch of wall. A wall pays a penalty that grows with the
/// queries spent on walls. So the search mostly follows open passages, and once it must look for a
/// door, it bisects the longest stretches first.
class GapQueue {
 public:
  static constexpr int octaves = 16;

  /// 0 from a `relative_width` of 1 on, and 1 more for each halving.
  static int octave_of(double relative_width) {
    const auto bits = std::bit_cast<std::uint64_t>(relative_width);
    return std::clamp(1023 - static_cast<int>(bits >> 52U), 0, octaves - 1);
  }

  void clear() {
    for (Side& side : sides_) {
      for (; side.filled != 0; side.filled &= side.filled - 1)
        side.heaps[std::countr_zero(side.filled)].clear();
      side.size = 0;
    }
    wall_queries_ = 0;
  }

  std::size_t size(int side) const { return sides_[side].size; }

  /// `cost` is 0 or more.
  void push(int side, std::uint32_t gap, double cost, int octave, bool is_wall) {
    const unsigned kind = 2 * octave + (is_wall ? 1 : 0);
    auto& heap = sides_[side].heaps[kind];
    heap.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(cost))} << 32U |
                   gap);
    std::ranges::push_heap(heap, std::greater());
    sides_[side].filled |= 1U << kind;
    ++sides_[side].size;
  }

  /// Removes the gap with the lowest cost plus penalty, for a path of about `length`.
  std::uint32_t pop(int side, double length) {
    auto& [heaps, filled, size] = sides_[side];
    unsigned best = std::countr_zero(filled);
    double lowest = HUGE_VAL;
    for (unsigned rest = filled; rest != 0; rest &= rest - 1) {
      const unsigned kind = std::countr_zero(rest);
      const double cost = std::bit_cast<float>(static_cast<std::uint32_t>(heaps[kind][0] >> 32U)) +
                          length * penalty(kind);
      best = cost < lowest ? kind : best;
      lowest = std::min(cost, lowest);
    }
    auto& heap = heaps[best];
    std::ranges::pop_heap(heap, std::greater());
    const auto gap = static_cast<std::uint32_t>(heap.back());
    heap.pop_back();
    if (heap.empty()) filled &= ~(1U << best);
    --size;
    return gap;
  }

  /// Queries elsewhere pay off those on walls, so that walls always get a share.
  void note_query(bool is_wall) {
    wall_queries_ = std::max(wall_queries_ + (is_wall ? 1 : -wall_queries_per_open_query), 0.0);
  }

 private:
  struct Side {
    /// Min-heaps. An entry has a float's bits above the gap's index, which breaks ties.
    std::array<std::vector<std::uint64_t>, 2 * octaves> heaps;
    /// One bit for each heap that is not empty.
    unsigned filled = 0;
    std::size_t size = 0;
  };

  struct Penalty {
    double fixed;
    double per_query;
  };

  static constexpr auto penalties = [] {
    std::array<Penalty, 2 * octaves> all{};
    for (int octave = 0; octave < octaves; ++octave) {
      all[2 * octave] = {open_penalty_per_octave * octave, 0};
      all[2 * octave + 1] = {wall_penalty + wall_penalty_per_octave * octave,
                             wall_penalty_per_query * (octave + 1)};
    }
    return all;
  }();

  double penalty(unsigned kind) const {
    return penalties[kind].fixed + penalties[kind].per_query * wall_queries_;
  }

  std::array<Side, 2> sides_;
  double wall_queries_ = 0;
};

}  // namespace bubblecover::detail
