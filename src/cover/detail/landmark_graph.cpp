#include "bubblecover/cover/detail/landmark_graph.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

namespace bubblecover::detail {
namespace {

// Finite, so that the difference of two is 0 and not NaN.
constexpr float unreached = std::numeric_limits<float>::max() / 4;
constexpr std::uint32_t no_node = std::numeric_limits<std::uint32_t>::max();
// Inflating the heuristic saves expanding the many paths of nearly equal length.
constexpr float heuristic_weight = 1.1F;

// The state of a best-first search. `begin` resets only the nodes that the last search touched.
class Search {
 public:
  struct Node {
    float cost = unreached;
    std::uint32_t parent = no_node;
    bool is_exit = false;
    bool is_settled = false;
  };

  void begin(std::size_t size) {
    for (const std::uint32_t node : touched_) nodes_[node] = {};
    touched_.clear();
    heap_.clear();
    nodes_.resize(std::max(nodes_.size(), size));
  }

  const Node& operator[](std::uint32_t node) const { return nodes_[node]; }

  void mark_exit(std::uint32_t node) {
    touched_.push_back(node);
    nodes_[node].is_exit = true;
  }

  template <class Heuristic>
  void relax_edges(std::uint32_t from, std::span<const LandmarkGraph::Edge> edges,
                   Heuristic heuristic) {
    const float cost_so_far = from == no_node ? 0 : nodes_[from].cost;
    for (const auto [to, length] : edges) {
      Node& node = nodes_[to];
      if (cost_so_far + length >= node.cost || node.is_settled) continue;
      touched_.push_back(to);
      node.cost = cost_so_far + length;
      node.parent = from;
      heap_.emplace_back(node.cost + heuristic(to), to);
      std::ranges::push_heap(heap_, std::greater());
    }
  }

  std::uint32_t settle_next() {
    while (!heap_.empty()) {
      std::ranges::pop_heap(heap_, std::greater());
      const std::uint32_t node = heap_.back().second;
      heap_.pop_back();
      if (!std::exchange(nodes_[node].is_settled, true)) return node;
    }
    return no_node;
  }

 private:
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::pair<float, std::uint32_t>> heap_;
};

Search& fresh_search(std::size_t size) {
  thread_local Search search;
  search.begin(size);
  return search;
}

}  // namespace

LandmarkGraph::LandmarkGraph(std::vector<std::size_t> starts, std::vector<Edge> edges)
    : starts_(std::move(starts)), edges_(std::move(edges)), distances_(starts_.size() - 1) {
  if (distances_.empty()) return;
  compute_distances_from(0, 0);
  for (std::size_t column = 0; column < Distances().size(); ++column) {
    // The next landmark is the node farthest from those chosen so far, or at first from node 0.
    const auto to_nearest_landmark = [column](const Distances& distances) {
      const float least =
          std::ranges::min(std::span(distances).first(std::max<std::size_t>(column, 1)));
      return least < unreached ? least : 0;
    };
    const auto farthest = std::ranges::max_element(distances_, {}, to_nearest_landmark);
    compute_distances_from(static_cast<std::uint32_t>(farthest - distances_.begin()), column);
  }
}

auto LandmarkGraph::edges_of(std::uint32_t node) const -> std::span<const Edge> {
  return std::span(edges_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
}

void LandmarkGraph::compute_distances_from(std::uint32_t landmark, std::size_t column) {
  Search& search = fresh_search(distances_.size());
  const auto no_heuristic = [](std::uint32_t /*node*/) { return 0.0F; };
  search.relax_edges(no_node, std::array{Edge{landmark, 0}}, no_heuristic);
  for (auto node = search.settle_next(); node != no_node; node = search.settle_next())
    search.relax_edges(node, edges_of(node), no_heuristic);
  for (std::uint32_t node = 0; node < distances_.size(); ++node)
    distances_[node][column] = search[node].cost;
}

void LandmarkGraph::find_route(std::span<const Edge> entries, std::span<const Edge> exits,
                               std::vector<std::uint32_t>& route) const {
  route.clear();
  if (exits.empty()) return;
  Search& search = fresh_search(distances_.size());
  for (const Edge& exit : exits) search.mark_exit(exit.to);
  const Distances& target = distances_[std::ranges::min(exits, {}, &Edge::length).to];
  const auto heuristic = [&](std::uint32_t node) {
    float lower_bound = 0;
    for (std::size_t column = 0; column < target.size(); ++column)
      lower_bound = std::max(lower_bound, std::abs(distances_[node][column] - target[column]));
    return heuristic_weight * lower_bound;
  };
  search.relax_edges(no_node, entries, heuristic);
  auto node = search.settle_next();
  for (; node != no_node && !search[node].is_exit; node = search.settle_next())
    search.relax_edges(node, edges_of(node), heuristic);
  for (; node != no_node; node = search[node].parent) route.push_back(node);
  std::ranges::reverse(route);
}

}  // namespace bubblecover::detail
