#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/bubble_index.hpp"

namespace bubblecover::detail {

/// Tracks which bubbles are joined to the start without listing the edges, of which a dense roadmap
/// has a number quadratic in its size.
template <int Dim>
class StartComponent {
 public:
  /// If `bubble` overlaps none of `joined`, it is stored as unconnected. Otherwise `join` is called
  /// for it and for each unconnected bubble that it connects. `join` must add its argument to
  /// `joined`.
  template <class Join>
  void insert(const Bubble<Dim>& bubble, const BubbleIndex<Dim>& joined, Join join) {
    if (!joined.overlaps_any(bubble)) return add_unconnected(bubble);
    pending_.push_back(bubble);
    while (!pending_.empty()) {
      const Bubble<Dim> next = pending_.back();
      pending_.pop_back();
      join(next);
      unconnected_.find_overlapping(next, found_);
      for (const std::uint32_t number : found_) {
        if (is_unconnected_[number]) pending_.push_back(unconnected_[number]);
        is_unconnected_[number] = false;
      }
    }
  }

  void add_unconnected(const Bubble<Dim>& bubble) {
    unconnected_.add(bubble);
    is_unconnected_.push_back(true);
  }

 private:
  BubbleIndex<Dim> unconnected_;
  std::vector<bool> is_unconnected_;
  std::vector<Bubble<Dim>> pending_;
  std::vector<std::uint32_t> found_;
};

}  // namespace bubblecover::detail
