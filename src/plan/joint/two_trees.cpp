#include "bubblecover/plan/joint/two_trees.hpp"

#include <bit>

namespace bubblecover::detail {
namespace {

// These were fitted on the first 30 problems of each family of MotionBenchMaker.
constexpr double range_per_diagonal = 0.08;
// Short edges fill a tree with nodes that get nowhere, so a node's range shrinks slowly with each
// failure, and its children's recovers quickly.
constexpr double range_shrink = 0.995;
constexpr double range_growth = 1.5;
constexpr double min_range_share = 0.01;
// Targets from the whole space pull a tree in a shelf always the same few ways. So this share comes
// from a cube around a random node, with a half side of this many ranges.
constexpr double local_share = 0.8;
constexpr double local_ranges = 2;

}  // namespace

void TwoTrees::begin(SearchSpace& space, Pose start, Pose goal) {
  space_ = &space;
  max_range_ = range_per_diagonal * space.diagonal;
  for (const int side : {0, 1}) {
    sides_[side].tree.clear(space.axes);
    sides_[side].tree.add(side == 0 ? start : goal, {-1, max_range_});
    sides_[side].untried = 0;
  }
  target_.resize(start.size());
  is_out_of_budget_ = false;
}

bool TwoTrees::grow(Random& random) {
  const int smaller = sides_[0].tree.size() < sides_[1].tree.size() ? 0 : 1;
  Side& side = sides_[smaller];
  if (side.untried == 0) draw_edges(side, random);
  if (side.untried == 0) return false;
  const int edge = std::countr_zero(side.untried);
  side.untried &= side.untried - 1;
  const int source = side.sources[edge];
  if (!prove(side.tree.pose(source), side.ends[edge])) {
    shorten_range(side.tree[source]);
    return false;
  }
  space_->note_node(side.ends[edge]);
  const double range = std::min(range_growth * side.tree[source].range, max_range_);
  return connect(smaller, side.tree.add(side.ends[edge], {source, range}));
}

void TwoTrees::draw_target(const Tree& tree, Random& random) {
  const bool is_local = random.uniform() < local_share;
  const Pose node = tree.pose(static_cast<int>(random.bits() % tree.size()));
  for (std::size_t i = 0; i < target_.size(); ++i) {
    const Axis& axis = space_->axes[i];
    const double value = is_local ? node[i] + local_ranges * max_range_ * random.uniform(-1, 1)
                                  : random.uniform(axis.low, axis.high);
    target_[i] = axis.is_continuous ? value : std::clamp(value, axis.low, axis.high);
  }
}

void TwoTrees::draw_edges(Side& side, Random& random) {
  side.ends.clear(target_.size());
  for (int& source : side.sources) {
    draw_target(side.tree, random);
    const auto [nearest, distance] = side.tree.nearest(target_);
    source = nearest;
    const Pose from = side.tree.pose(source);
    const double share = side.tree[source].range / std::max(distance, side.tree[source].range);
    for (std::size_t i = 0; i < target_.size(); ++i) {
      const double to = space_->axes[i].nearest_to(from[i], target_[i]);
      side.ends.values.push_back(Axis::between(from[i], to, share));
    }
  }
  const unsigned blocked = space_->find_blocked(side.ends.values);
  side.untried = ((1U << unsigned{Row::size}) - 1) & ~blocked;
  for (unsigned edges = blocked; edges != 0; edges &= edges - 1)
    shorten_range(side.tree[side.sources[std::countr_zero(edges)]]);
}

void TwoTrees::shorten_range(Tree::Node& node) const {
  node.range = std::max(range_shrink * node.range, min_range_share * max_range_);
}

bool TwoTrees::prove(Pose from, Pose to) {
  const Proof proof = space_->prove(from, to);
  is_out_of_budget_ = proof.verdict == Verdict::out_of_budget;
  return static_cast<bool>(proof);
}

// By one edge to the nearest node of the other tree, however far that is.
bool TwoTrees::connect(int side, int node) {
  const Pose from = sides_[side].tree.pose(node);
  Tree& other = sides_[1 - side].tree;
  meeting_[side] = node;
  meeting_[1 - side] = other.nearest(from).node;
  for (std::size_t i = 0; i < target_.size(); ++i)
    target_[i] = space_->axes[i].nearest_to(from[i], other.pose(meeting_[1 - side])[i]);
  if (!prove(from, target_)) return false;
  // Now both trees have a node at that pose.
  meeting_[side] = sides_[side].tree.add(target_, {node, max_range_});
  return true;
}

void TwoTrees::trace(Polyline& path) {
  Tree& first = sides_[0].tree;
  Tree& second = sides_[1].tree;
  branch_.clear();
  for (int node = meeting_[0]; node >= 0; node = first[node].parent) branch_.push_back(node);
  path.clear(target_.size());
  std::ranges::reverse(branch_);
  for (const int node : branch_) path.add(first.pose(node));
  // The two differ only by whole turns.
  const Pose here = first.pose(meeting_[0]);
  const Pose there = second.pose(meeting_[1]);
  for (int node = second[meeting_[1]].parent; node >= 0; node = second[node].parent) {
    for (std::size_t i = 0; i < target_.size(); ++i)
      path.values.push_back(second.pose(node)[i] + (here[i] - there[i]));
  }
}

}  // namespace bubblecover::detail
