#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bubblecover/cover/reusable/graph.hpp"

namespace bubblecover::detail {

/// The nodes of a route, and the indices of the source and the target that it uses.
struct GraphRoute {
  std::vector<std::uint32_t> nodes;
  std::size_t source = 0;
  std::size_t target = 0;
};

/// A graph of points for A* with landmarks (Goldberg and Harrelson): the distances from a few nodes
/// to all others give lower bounds, by the triangle inequality, that know about the walls.
class LandmarkGraph {
 public:
  /// Lists the edges by which a path may leave a node at which it begins.
  using Departures = std::function<void(std::uint32_t node, std::vector<Edge>& edges)>;

  LandmarkGraph() = default;
  /// `positions` is laid out as [node][dimension]. No edge is shorter than the straight line. The
  /// search multiplies its heuristic by `weight`, and its route may be that factor longer.
  LandmarkGraph(Graph graph, std::vector<double> positions, double weight = 1);

  /// Measures the distances from the landmarks along `edges`, which may be more than the graph's
  /// own. `components` has a label for each node, and each component gets landmarks of its own.
  void place_landmarks(std::span<const std::uint32_t> components, const Graph& edges,
                       const Departures& departures);

  /// The shortest route from a source to a target, counting their lengths too. The targets are in
  /// one component, and lead to the point `goal`. False if there is none.
  bool find_route(std::span<const Edge> sources, std::span<const Edge> targets,
                  std::span<const double> goal, GraphRoute& route) const;

  const Graph& graph() const { return graph_; }
  std::size_t bytes() const { return graph_.bytes() + bytes_of(positions_) + bytes_of(distances_); }

 private:
  static constexpr int landmarks = 16;
  using Distances = std::array<double, landmarks>;

  Distances distances_via(std::span<const Edge> targets) const;
  double lower_bound(std::uint32_t node, const Distances& to_goal,
                     std::span<const double> goal) const;

  Graph graph_;
  std::vector<double> positions_;
  double weight_ = 1;
  /// For each node, its distance from each landmark of its component. NaN where there is none.
  std::vector<Distances> distances_;
};

}  // namespace bubblecover::detail
