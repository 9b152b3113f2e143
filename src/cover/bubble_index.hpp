#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bubblecover/cover/cover.hpp"

namespace bubblecover {
namespace detail {
class BubbleForest;
}

/// A growing set of bubbles, numbered in the order added, with searches that stay quick at hundreds
/// of thousands. Answers do not depend on the instruction set.
template <int Dim>
class BubbleIndex {
 public:
  BubbleIndex();
  BubbleIndex(BubbleIndex&& other) noexcept;
  BubbleIndex& operator=(BubbleIndex&& other) noexcept;
  ~BubbleIndex();

  void clear();
  void add(const Bubble<Dim>& bubble);
  /// Replaces the contents; quicker than adding one by one.
  void assign(const Cover<Dim>& cover);

  Bubble<Dim> operator[](std::uint32_t number) const;

  /// Whether `point` is more than `depth` (0 or more) inside some bubble.
  bool covers(const Point<Dim>& point, double depth) const;

  /// The bubble whose boundary is nearest to `point`. Empty if the point is inside one.
  std::optional<std::uint32_t> nearest_from_outside(const Point<Dim>& point) const;

  /// Whether `overlap` holds between `bubble` and any in the index.
  bool overlaps_any(const Bubble<Dim>& bubble) const;

  /// Replaces `found` by the numbers of all bubbles that overlap `bubble`, in no stated order.
  void find_overlapping(const Bubble<Dim>& bubble, std::vector<std::uint32_t>& found) const;

 private:
  std::unique_ptr<detail::BubbleForest> forest_;
};

}  // namespace bubblecover
