#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/detail/root.hpp"

namespace bubblecover::detail {

/// The two trees of bubbles that `GapSearch` grows, and the shortest route on which they meet.
/// Nodes 0 and 1 are the roots.
class GapTrees {
 public:
  struct Node {
    Bubble<2> bubble;
    /// The last corner of the path to it, and the path's length up to that corner.
    Point<2> apex;
    double travelled;
    /// A root is its own parent.
    std::uint32_t parent;
    /// Its number in the cover.
    std::uint32_t number;
    int side;
  };

  /// Only routes shorter than `known_length` will count.
  void begin(const Cover<2>& cover, const Roots<2>& roots, double known_length);

  const Node& operator[](std::uint32_t index) const { return nodes_[index]; }
  std::uint32_t add(const Node& node);

  /// Records where a node meets the other tree. Returns whether it lies in explored space: deep in
  /// the other tree, or in a distant branch of its own that is not longer by `min_saving`.
  bool compare_with_others(std::uint32_t index, double min_saving);
  /// Has later nodes compared with this one.
  void index(std::uint32_t node);

  /// The length of the best route, or the known one.
  double shortest() const { return shortest_; }
  /// Lists the cover's numbers of the best route's bubbles. False if the trees have not met.
  bool trace(std::vector<std::uint32_t>& chain) const;

 private:
  bool are_close_relatives(std::uint32_t a, std::uint32_t b) const;
  void note_meeting(std::array<std::uint32_t, 2> pair);

  std::vector<Node> nodes_;
  /// The bubbles of the nodes `indexed_`.
  BubbleIndex<2> index_;
  std::vector<std::uint32_t> indexed_;
  std::vector<std::uint32_t> found_;
  /// Two overlapping nodes, the start's side first.
  std::optional<std::array<std::uint32_t, 2>> meeting_;
  double shortest_ = 0;
};

}  // namespace bubblecover::detail
