#include "bubblecover/plan/joint/tree.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/plan/joint/tree.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/robot/detail/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

Tree::Neighbor scan_nodes(std::span<const Row> rows, std::span<const float> periods,
                          const float* target) {
  Lanes least = HUGE_VALF;
  Lanes nearest = 0.0F;
  float group = 0;
  for (const Row* row = rows.data(); row != rows.data() + rows.size(); ++group) {
    Lanes squares = 0.0F;
    for (std::size_t axis = 0; axis < periods.size(); ++axis) {
      Lanes apart = Lanes(*row++) - target[axis];
      if (periods[axis] > 0) apart = min(abs(apart), periods[axis] - abs(apart));
      squares = squares + square(apart);
    }
    nearest = if_less(squares, least, group, nearest);
    least = min(squares, least);
  }
  const float best = -largest(0.0F - least);
  const int lane = std::countr_one(where_less(best, least));
  Row groups;
  nearest.store(groups);
  return {static_cast<int>(groups.lane[lane]) * Row::size + lane, std::sqrt(best)};
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(scan_nodes);

void Tree::clear(std::span<const Axis> axes) {
  axes_ = axes;
  nodes_.clear();
  poses_.clear(axes.size());
  rows_.clear();
  periods_.clear();
  for (const Axis& axis : axes)
    periods_.push_back(axis.is_continuous ? static_cast<float>(full_turn) : 0);
  target_.resize(axes.size());
}

float Tree::centered(Pose pose, std::size_t axis) const {
  const Axis& own = axes_[axis];
  const double middle = (own.low + own.high) / 2;
  return static_cast<float>(own.nearest_to(middle, pose[axis]) - middle);
}

int Tree::add(Pose pose, Node node) {
  const int lane = size() % Row::size;
  if (lane == 0) rows_.resize(rows_.size() + axes_.size());
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    auto& row = rows_[rows_.size() - axes_.size() + axis].lane;
    // The lanes not yet in use repeat the first, which wins a tie.
    if (lane == 0) row.fill(centered(pose, axis));
    row[lane] = centered(pose, axis);
  }
  poses_.add(pose);
  nodes_.push_back(node);
  return size() - 1;
}

Tree::Neighbor Tree::nearest(Pose target) {
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) target_[axis] = centered(target, axis);
  return HWY_DYNAMIC_DISPATCH(scan_nodes)(rows_, periods_, target_.data());
}

}  // namespace bubblecover::detail
#endif
