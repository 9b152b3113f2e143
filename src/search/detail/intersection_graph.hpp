#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/search/detail/neighbor_tree.hpp"

namespace bubblecover {

/// The graph whose nodes are a cover's bubbles, with an edge where two `overlap`. Edges are found
/// on demand and never stored: a roadmap of 100,000 bubbles has hundreds of millions.
///
/// Even listing them takes too long, so a search may give each node an upper bound on cost.
/// `neighbors` then skips the edges that would reach the node at that cost or more.
template <int Dim>
class IntersectionGraph {
 public:
  /// Every cost bound starts at infinity.
  void assign(const Cover<Dim>& cover) {
    tree_.assign(cover.dimension(), cover.centers, cover.radii);
  }

  /// A bound may only decrease. A bound of 0 hides the node.
  void set_cost_bound(std::uint32_t node, double cost_bound) {
    tree_.set_cost_bound(node, cost_bound);
  }

  /// The neighbours whose cost bound is above `cost_so_far` plus the distance between the two
  /// centres, in no stated order. Valid until the next call.
  std::span<const std::uint32_t> neighbors(std::uint32_t node, double cost_so_far = 0) {
    found_.clear();
    detail::scan_neighbors(tree_, node, cost_so_far, found_);
    return found_;
  }

 private:
  detail::NeighborTree tree_;
  std::vector<std::uint32_t> found_;
};

}  // namespace bubblecover
