#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "bubblecover/cover/detail/frontier.hpp"
#include "bubblecover/cover/detail/root.hpp"

namespace bubblecover::detail {

/// The guided sampler's last resort: a `Frontier` from each root, until they meet or one has
/// nothing left to try. It uses only the field's values.
template <int Dim>
class CompleteSearch {
 public:
  void begin(const CoverBuilder<Dim>& builder, const Roots<Dim>& roots) {
    for (int side = 0; side < 2; ++side)
      sides_[side].begin(builder, roots[side].number,
                         builder.cover()[roots[1 - side].number].center);
  }

  /// Goes on until it has made `max_queries` since `begin`, most of them on the side `favored`. On
  /// success `chain` holds the cover's numbers of the bubbles from one root to the other.
  bool run(CoverBuilder<Dim>& builder, std::vector<std::uint32_t>& chain, int favored = 0,
           std::int64_t max_queries = INT64_MAX) {
    // The other side matters only if its end is hard to reach.
    constexpr int favored_queries_per_other = 4;
    const int other = 1 - favored;
    while (!enclosed_side() && queries() < max_queries && builder.next_iteration()) {
      const bool is_due =
          favored_queries_per_other * (sides_[other].queries() + 1) < sides_[favored].queries();
      const int side = is_due ? other : favored;
      if (!sides_[side].advance(builder)) continue;
      sides_[1 - side].index().find_overlapping(builder.cover()[builder.cover().size() - 1],
                                                found_);
      if (found_.empty()) continue;
      std::array<std::uint32_t, 2> meeting{};
      meeting[side] = sides_[side].latest();
      meeting[1 - side] = std::ranges::min(found_);
      chain.clear();
      sides_[0].trace(meeting[0], chain);
      std::ranges::reverse(chain);
      sides_[1].trace(meeting[1], chain);
      return true;
    }
    return false;
  }

  std::int64_t queries() const { return sides_[0].queries() + sides_[1].queries(); }

  /// After a failed `run`, the side that is proved to have no way to the other. Empty if the
  /// queries or the budget ran out first.
  std::optional<int> enclosed_side() const {
    if (sides_[0].exhausted()) return 0;
    return sides_[1].exhausted() ? std::optional(1) : std::nullopt;
  }

  const BubbleIndex<Dim>& bubbles_of(int side) const { return sides_[side].index(); }

  /// Spends the rest of the budget on all that can be reached from the start's root.
  void cover_everything(CoverBuilder<Dim>& builder, std::uint32_t root) {
    sides_[0].begin(builder, root, builder.query().goal);
    while (!sides_[0].exhausted() && builder.next_iteration()) sides_[0].advance(builder);
  }

 private:
  std::array<Frontier<Dim>, 2> sides_;
  std::vector<std::uint32_t> found_;
};

}  // namespace bubblecover::detail
