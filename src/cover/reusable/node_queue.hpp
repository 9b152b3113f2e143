#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace bubblecover::detail {

/// A binary heap of nodes, least key first. It is our own, so that ties break alike everywhere.
class NodeQueue {
 public:
  struct Entry {
    double key;
    std::uint32_t node;
  };

  bool empty() const { return !least_ && heap_.empty(); }
  void clear() {
    least_.reset();
    heap_.clear();
  }

  void push(Entry entry) {
    if (!least_ && (heap_.empty() || entry.key <= heap_.front().key)) {
      least_ = entry;
      return;
    }
    if (least_ && entry.key < least_->key) std::swap(entry, *least_);
    std::size_t at = heap_.size();
    heap_.push_back(entry);
    for (; at > 0 && entry.key < heap_[(at - 1) / 2].key; at = (at - 1) / 2)
      heap_[at] = heap_[(at - 1) / 2];
    heap_[at] = entry;
  }

  Entry pop() {
    if (least_) return *std::exchange(least_, std::nullopt);
    const Entry top = heap_.front();
    const Entry last = heap_.back();
    std::size_t at = 0;
    for (std::size_t child = 1; child + 1 < heap_.size(); child = 2 * at + 1) {
      child += static_cast<std::size_t>(heap_[child + 1].key < heap_[child].key);
      if (last.key <= heap_[child].key) break;
      heap_[at] = heap_[child];
      at = child;
    }
    heap_[at] = last;
    heap_.pop_back();
    return top;
  }

 private:
  /// With a good heuristic the next node is one just pushed. It waits here, outside the heap.
  std::optional<Entry> least_;
  std::vector<Entry> heap_;
};

}  // namespace bubblecover::detail
