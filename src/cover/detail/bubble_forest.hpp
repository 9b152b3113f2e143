#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/geometry/detail/packed_tree.hpp"

namespace bubblecover::detail {

/// A spatial index that grows by the logarithmic method (Bentley and Saxe). The newest bubbles are
/// in a flat array, the tail, which SIMD scans faster than any tree. Older ones are in static trees
/// of decreasing size, and a new tree absorbs those that are no larger. So balance never depends on
/// the order of insertion. A record is the centre and then the radius.
class BubbleForest {
 public:
  struct Tree {
    /// The number of its first bubble.
    std::uint32_t first = 0;
    PackedTree packed;
  };

  void clear();
  void append(std::span<const double> center, double radius);
  /// Moves the tail into a tree if it has grown long.
  void flush_long_tail();

  int dimension() const { return dimension_; }
  const std::vector<Tree>& trees() const { return trees_; }
  /// Laid out like a tree's leaves. Unused lanes are infinitely far away.
  const std::vector<Octet>& tail() const { return tail_; }
  std::uint32_t tail_first() const { return tail_first_; }

  std::span<const double> record(std::size_t number) const {
    return std::span(records_).subspan(number * (dimension_ + 1), dimension_ + 1);
  }

 private:
  int dimension_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t tail_first_ = 0;
  std::vector<double> records_;
  std::vector<Tree> trees_;
  std::vector<Octet> tail_;
};

bool scan_covers(const BubbleForest& forest, const double* point, double depth);

/// `PackedTree::no_item` if the point is inside a bubble, or there is none.
std::uint32_t scan_nearest(const BubbleForest& forest, const double* point);

/// Appends the overlapping bubbles to `found`, or stops at the first if `found` is null. Returns
/// whether there was any.
bool scan_overlaps(const BubbleForest& forest, const double* center, double radius,
                   std::vector<std::uint32_t>* found);

}  // namespace bubblecover::detail
