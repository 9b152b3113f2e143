#include "bubblecover/cover/detail/bubble_forest.hpp"

#include <limits>

namespace bubblecover::detail {
namespace {

constexpr std::uint32_t max_tail_size = 512;

}  // namespace

void BubbleForest::clear() {
  size_ = 0;
  tail_first_ = 0;
  records_.clear();
  trees_.clear();
  tail_.clear();
}

void BubbleForest::append(std::span<const double> center, double radius) {
  dimension_ = static_cast<int>(center.size());
  const std::size_t lane = (size_++ - tail_first_) % Octet::size;
  if (lane == 0) {
    tail_.resize(tail_.size() + dimension_ + 1);
    tail_[tail_.size() - dimension_ - 1].lane.fill(std::numeric_limits<double>::infinity());
  }
  Octet* leaf = &tail_[tail_.size() - dimension_ - 1];
  for (int field = 0; field <= dimension_; ++field) {
    records_.push_back(field < dimension_ ? center[field] : radius);
    leaf[field].lane[lane] = records_.back();
  }
}

void BubbleForest::flush_long_tail() {
  if (size_ - tail_first_ < max_tail_size) return;
  std::uint32_t first = tail_first_;
  while (!trees_.empty() && first - trees_.back().first <= size_ - first) {
    first = trees_.back().first;
    trees_.pop_back();
  }
  const auto bounds = [axes = dimension_](const double* record, double* low, double* high) {
    for (int axis = 0; axis < axes; ++axis) {
      low[axis] = record[axis] - record[axes];
      high[axis] = record[axis] + record[axes];
    }
  };
  const auto records = std::span(records_).subspan(std::size_t{first} * (dimension_ + 1));
  trees_.push_back({first, build_packed_tree(dimension_, dimension_ + 1, records, bounds)});
  tail_first_ = size_;
  tail_.clear();
}

}  // namespace bubblecover::detail
