#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "bubblecover/search/detail/intersection_graph.hpp"
#include "bubblecover/search/make_corridor.hpp"

namespace bubblecover {

/// The one-sided Hausdorff distance: the farthest that any point of `from` is from `to`.
template <int Dim>
double hausdorff_distance(const Bubble<Dim>& from, const Bubble<Dim>& to) {
  return std::max(distance(from.center, to.center) + from.radius - to.radius, 0.0);
}

/// A* search on the intersection graph. One object reuses its memory for many searches.
template <int Dim>
class HausdorffSearch {
 public:
  /// Cheapest chain of overlapping bubbles from one that holds the start to one that holds the
  /// goal, by one-sided Hausdorff distance. Empty if the cover does not connect them.
  std::optional<BubblePath> shortest_path(const Cover<Dim>& cover, const Query<Dim>& query);

 private:
  struct Node {
    double cost;
    std::uint32_t parent;
    bool settled;
  };

  BubblePath trace_back(std::uint32_t last) const;

  IntersectionGraph<Dim> graph_;
  std::vector<Node> nodes_;
  std::vector<std::pair<double, std::uint32_t>> heap_;
};

}  // namespace bubblecover
