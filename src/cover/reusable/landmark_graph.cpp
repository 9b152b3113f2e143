#include "bubblecover/cover/reusable/landmark_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/reusable/node_queue.hpp"

namespace bubblecover::detail {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();
constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
// A smaller component is searched as quickly without landmarks.
constexpr std::size_t min_nodes_for_landmarks = 32;

// Dijkstra's algorithm. It only lowers `distances`.
void spread(const Graph& graph, std::span<const Edge> sources, std::vector<double>& distances) {
  NodeQueue queue;
  const auto relax = [&](std::span<const Edge> edges, double so_far) {
    for (const auto [to, length] : edges) {
      if (so_far + length >= distances[to]) continue;
      distances[to] = so_far + length;
      queue.push({distances[to], to});
    }
  };
  relax(sources, 0);
  while (!queue.empty()) {
    const auto [key, node] = queue.pop();
    if (key == distances[node]) relax(graph[node], key);
  }
}

struct Label {
  double cost = unreached;
  /// Negative until it is computed.
  double to_go = -1;
  /// The node before it, or for a source the number of nodes plus the source's index.
  std::uint32_t parent = none;
  std::uint32_t target = none;
};

// A thread's memory for searches. Only the labels that a search touched are reset for the next.
struct SearchMemory {
  std::vector<Label> labels;
  std::vector<std::uint32_t> touched;
  NodeQueue queue;

  void reset(std::size_t nodes) {
    for (const std::uint32_t node : touched) labels[node] = {};
    touched.clear();
    queue.clear();
    if (labels.size() < nodes) labels.resize(nodes);
  }
};

}  // namespace

LandmarkGraph::LandmarkGraph(Graph graph, std::vector<double> positions, double weight)
    : graph_(std::move(graph)), positions_(std::move(positions)), weight_(weight) {
  Distances no_distances;
  no_distances.fill(unknown);
  distances_.assign(graph_.size(), no_distances);
}

// Each landmark is the node farthest from those before it.
void LandmarkGraph::place_landmarks(std::span<const std::uint32_t> components, const Graph& edges,
                                    const Departures& departures) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> members;
  for (std::uint32_t node = 0; node < graph_.size(); ++node)
    members[components[node]].push_back(node);
  std::vector<double> from_latest(graph_.size(), unreached);
  std::vector<double> from_nearest(graph_.size(), unreached);
  std::vector<Edge> sources;
  for (const auto& [component, nodes] : members) {
    if (nodes.size() < min_nodes_for_landmarks) continue;
    for (int landmark = 0; landmark < landmarks; ++landmark) {
      InterruptScope::poll(1);
      const std::uint32_t farthest =
          std::ranges::max(nodes, {}, [&](std::uint32_t node) { return from_nearest[node]; });
      sources.assign({{farthest, 0}});
      departures(farthest, sources);
      spread(edges, sources, from_latest);
      for (const std::uint32_t node : nodes) {
        const double found = std::exchange(from_latest[node], unreached);
        if (found < unreached) distances_[node][landmark] = found;
        from_nearest[node] = std::min(from_nearest[node], found);
      }
    }
  }
}

LandmarkGraph::Distances LandmarkGraph::distances_via(std::span<const Edge> targets) const {
  Distances least;
  least.fill(unreached);
  for (const auto [node, length] : targets) {
    for (int i = 0; i < landmarks; ++i) least[i] = std::min(least[i], distances_[node][i] + length);
  }
  std::ranges::replace(least, unreached, unknown);
  return least;
}

double LandmarkGraph::lower_bound(std::uint32_t node, const Distances& to_goal,
                                  std::span<const double> goal) const {
  // Four running maxima, so that the loop is vectorised. std::max skips a NaN in second place.
  std::array<double, 4> bounds{};
  for (int i = 0; i < landmarks; i += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      bounds[lane] =
          std::max(bounds[lane], std::abs(distances_[node][i + lane] - to_goal[i + lane]));
    }
  }
  double squared = 0;
  for (std::size_t axis = 0; axis < goal.size(); ++axis) {
    const double offset = positions_[node * goal.size() + axis] - goal[axis];
    squared += offset * offset;
  }
  return std::max({std::sqrt(squared), bounds[0], bounds[1], bounds[2], bounds[3]});
}

bool LandmarkGraph::find_route(std::span<const Edge> sources, std::span<const Edge> targets,
                               std::span<const double> goal, GraphRoute& route) const {
  thread_local SearchMemory own_memory;
  SearchMemory& memory = own_memory;
  memory.reset(graph_.size());
  const std::span labels(memory.labels);
  for (std::uint32_t i = 0; i < targets.size(); ++i) {
    std::uint32_t& target = labels[targets[i].to].target;
    if (target == none || targets[i].length < targets[target].length) target = i;
    memory.touched.push_back(targets[i].to);
  }
  const Distances to_goal = distances_via(targets);
  double shortest = unreached;
  std::uint32_t last = none;
  const auto reach = [&](std::uint32_t node, double cost, std::uint32_t parent) {
    Label& label = labels[node];
    if (cost >= label.cost) return;
    if (label.to_go < 0) {
      label.to_go = weight_ * lower_bound(node, to_goal, goal);
      memory.touched.push_back(node);
    }
    label.cost = cost;
    label.parent = parent;
    if (label.target != none && cost + targets[label.target].length < shortest) {
      shortest = cost + targets[label.target].length;
      last = node;
    }
    if (cost + label.to_go < shortest) memory.queue.push({cost + label.to_go, node});
  };
  for (std::uint32_t i = 0; i < sources.size(); ++i)
    reach(sources[i].to, sources[i].length, graph_.size() + i);
  while (!memory.queue.empty()) {
    const auto [key, node] = memory.queue.pop();
    if (key >= shortest) break;
    const double cost = labels[node].cost;
    if (key > cost + labels[node].to_go) continue;
    // A weighted search would reopen nodes again and again, for gains that its bound does not need.
    if (weight_ > 1) labels[node].cost = -unreached;
    for (const auto [to, length] : graph_[node]) reach(to, cost + length, node);
  }
  if (last == none) return false;

  route.target = labels[last].target;
  route.nodes.clear();
  for (; last < graph_.size(); last = labels[last].parent) route.nodes.push_back(last);
  route.source = last - graph_.size();
  std::ranges::reverse(route.nodes);
  return true;
}

}  // namespace bubblecover::detail
