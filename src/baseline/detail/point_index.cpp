#include "bubblecover/baseline/detail/point_index.hpp"

#include <algorithm>
#include <limits>

namespace bubblecover::detail {
namespace {

constexpr std::size_t leaf_size = 32;

}  // namespace

PointIndex::PointIndex(Box<any_dimension> bounds)
    : bounds_(std::move(bounds)), dimension_(bounds_.dimension()) {
  add_node();
}

void PointIndex::clear() {
  added_ = 0;
  nodes_.clear();
  extents_.clear();
  add_node();
}

void PointIndex::add_node() {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  nodes_.emplace_back();
  extents_.insert(extents_.end(), dimension_, {infinity, -infinity});
}

void PointIndex::grow_extent(int node, Position point) {
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    auto& [low, high] = extents_[node * dimension_ + axis];
    low = std::min(low, point[axis]);
    high = std::max(high, point[axis]);
  }
}

void PointIndex::add_to_leaf(int leaf, Position point, int number) {
  grow_extent(leaf, point);
  Node& node = nodes_[leaf];
  node.numbers.reserve(leaf_size + 1);
  node.numbers.push_back(number);
  node.coordinates.reserve((leaf_size + 1) * dimension_);
  node.coordinates.insert(node.coordinates.end(), point.begin(), point.end());
}

void PointIndex::add(Position point) {
  cell_ = bounds_;
  int at = 0;
  while (nodes_[at].first_child != none) {
    grow_extent(at, point);
    const Node& node = nodes_[at];
    at = node.child_containing(point);
    (at == node.first_child ? cell_.max : cell_.min)[node.axis] = node.middle;
  }
  add_to_leaf(at, point, added_++);
  if (nodes_[at].numbers.size() > leaf_size) split(at);
}

void PointIndex::split(int leaf) {
  const auto side = [this](int axis) { return cell_.max[axis] - cell_.min[axis]; };
  int widest = 0;
  for (int axis = 1; axis < cell_.dimension(); ++axis) {
    if (side(axis) > side(widest)) widest = axis;
  }
  const double middle = cell_.min[widest] + side(widest) / 2;
  // The cell is too small to split, as when it holds many copies of one point.
  if (middle <= cell_.min[widest] || middle >= cell_.max[widest]) return;

  const Node full =
      std::exchange(nodes_[leaf], {static_cast<int>(nodes_.size()), widest, middle, {}, {}});
  add_node();
  add_node();
  for (std::size_t i = 0; i < full.numbers.size(); ++i) {
    const Position point(&full.coordinates[i * dimension_], dimension_);
    add_to_leaf(nodes_[leaf].child_containing(point), point, full.numbers[i]);
  }
}

void PointIndex::remove(Position point, int number) {
  int at = 0;
  while (nodes_[at].first_child != none) at = nodes_[at].child_containing(point);
  Node& leaf = nodes_[at];
  const auto place = std::ranges::find(leaf.numbers, number) - leaf.numbers.begin();
  leaf.numbers.erase(leaf.numbers.begin() + place);
  const auto first = leaf.coordinates.begin() + place * std::ssize(point);
  leaf.coordinates.erase(first, first + std::ssize(point));
}

double PointIndex::squared_distance_to_node(int node, Position center) const {
  double sum = 0;
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    const auto& [low, high] = extents_[node * dimension_ + axis];
    const double gap = std::max({low - center[axis], center[axis] - high, 0.0});
    sum += gap * gap;
  }
  return sum;
}

// Visits the points within the squared distance `squared_radius`, which a visit may lower.
template <class Visit>
void PointIndex::search(int node, Position center, const double& squared_radius,
                        const Visit& visit) const {
  if (squared_distance_to_node(node, center) > squared_radius) return;
  const Node& here = nodes_[node];
  if (here.first_child != none) {
    const int near = here.child_containing(center);
    search(near, center, squared_radius, visit);
    search(2 * here.first_child + 1 - near, center, squared_radius, visit);
    return;
  }
  const double* point = here.coordinates.data();
  for (const int number : here.numbers) {
    const double gap = squared_distance(center, {point, center.size()});
    if (gap <= squared_radius) visit(Neighbor(gap, number));
    point += center.size();
  }
}

const std::vector<PointIndex::Neighbor>& PointIndex::nearest(Position center, std::size_t count) {
  found_.clear();
  if (count == 0) return found_;
  double squared_radius = std::numeric_limits<double>::infinity();
  search(0, center, squared_radius, [&](const Neighbor& neighbor) {
    // The result must be sorted anyway, and points arrive roughly nearest first.
    found_.push_back(neighbor);
    auto slot = found_.end() - 1;
    for (; slot != found_.begin() && neighbor < *(slot - 1); --slot) *slot = *(slot - 1);
    *slot = neighbor;
    if (found_.size() > count) found_.pop_back();
    if (found_.size() == count) squared_radius = found_.back().first;
  });
  return found_;
}

const std::vector<PointIndex::Neighbor>& PointIndex::within(Position center, double radius) {
  found_.clear();
  search(0, center, radius * radius, [&](const Neighbor& neighbor) { found_.push_back(neighbor); });
  return found_;
}

}  // namespace bubblecover::detail
