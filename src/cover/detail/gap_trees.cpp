#include "bubblecover/cover/detail/gap_trees.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// A point is deep in a bubble if it is within this share of the radius from the centre.
constexpr double deep_share = 0.94;
// Nodes are close relatives if the way between them in their tree has no more edges than this.
constexpr int max_relative_steps = 2;

}  // namespace

void GapTrees::begin(const Cover<2>& cover, const Roots<2>& roots, double known_length) {
  nodes_.clear();
  index_.clear();
  indexed_.clear();
  meeting_.reset();
  shortest_ = known_length;
  for (int side = 0; side < 2; ++side) {
    const Bubble<2> bubble = cover[roots[side].number];
    index(add(
        {bubble, bubble.center, 0, static_cast<std::uint32_t>(side), roots[side].number, side}));
  }
}

std::uint32_t GapTrees::add(const Node& node) {
  nodes_.push_back(node);
  return static_cast<std::uint32_t>(nodes_.size() - 1);
}

void GapTrees::index(std::uint32_t node) {
  index_.add(nodes_[node].bubble);
  indexed_.push_back(node);
}

bool GapTrees::compare_with_others(std::uint32_t index, double min_saving) {
  const Node& node = nodes_[index];
  const Point<2>& center = node.bubble.center;
  index_.find_overlapping(node.bubble, found_);
  bool is_explored = false;
  for (const std::uint32_t entry : found_) {
    const std::uint32_t neighbor = indexed_[entry];
    const Node& other = nodes_[neighbor];
    if (other.side != node.side && overlap_well(node.bubble, other.bubble))
      note_meeting(node.side == 0 ? std::array{index, neighbor} : std::array{neighbor, index});
    const Point<2> offset = center - other.bubble.center;
    const double depth = deep_share * other.bubble.radius;
    if (is_explored || dot(offset, offset) >= depth * depth) continue;
    const auto cost = [&](const Node& via) { return via.travelled + distance(via.apex, center); };
    is_explored = other.side != node.side ||
                  (!are_close_relatives(index, neighbor) && cost(other) - cost(node) < min_saving);
  }
  return is_explored;
}

bool GapTrees::are_close_relatives(std::uint32_t a, std::uint32_t b) const {
  // A parent comes before its children.
  for (int step = 0; step < max_relative_steps && a != b; ++step) {
    std::uint32_t& later = a > b ? a : b;
    later = nodes_[later].parent;
  }
  return a == b;
}

void GapTrees::note_meeting(std::array<std::uint32_t, 2> pair) {
  const Node& a = nodes_[pair[0]];
  const Node& b = nodes_[pair[1]];
  // The route passes the point of the smaller bubble that is nearest to the line between the
  // apexes.
  const auto& [center, radius] = a.bubble.radius < b.bubble.radius ? a.bubble : b.bubble;
  const Point<2> line = b.apex - a.apex;
  const double share =
      std::clamp(dot(center - a.apex, line) / (dot(line, line) + 1e-300), 0.0, 1.0);
  const Point<2> offset = a.apex + share * line - center;
  const Point<2> via = center + (radius / std::max(norm(offset), radius)) * offset;
  const double length = a.travelled + distance(a.apex, via) + distance(via, b.apex) + b.travelled;
  // The index lists overlaps in no fixed order, so ties go by the nodes.
  if (length < shortest_ || (meeting_ && length == shortest_ && pair < *meeting_)) {
    meeting_ = pair;
    shortest_ = length;
  }
}

bool GapTrees::trace(std::vector<std::uint32_t>& chain) const {
  if (!meeting_) return false;
  chain.clear();
  for (std::uint32_t side = 0; side < 2; ++side) {
    for (std::uint32_t node = (*meeting_)[side]; node != side; node = nodes_[node].parent)
      chain.push_back(nodes_[node].number);
    chain.push_back(nodes_[side].number);
    if (side == 0) std::ranges::reverse(chain);
  }
  return true;
}

}  // namespace bubblecover::detail
