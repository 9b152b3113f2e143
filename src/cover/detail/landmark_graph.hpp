#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace bubblecover::detail {

/// An undirected graph for repeated weighted A* searches with the landmark (ALT) heuristic.
/// Distances from a few remote nodes are precomputed. By the triangle inequality they bound the
/// remaining distance, detours included, so a search expands few nodes off the route.
class LandmarkGraph {
 public:
  struct Edge {
    std::uint32_t to;
    float length;
  };

  LandmarkGraph() = default;
  /// The edges of node i are from `starts[i]` to before `starts[i + 1]`.
  LandmarkGraph(std::vector<std::size_t> starts, std::vector<Edge> edges);

  /// The nodes of a nearly shortest path that begins with one of `entries` and ends at a node of
  /// `exits`. Empty if there is none. Safe to call from many threads.
  void find_route(std::span<const Edge> entries, std::span<const Edge> exits,
                  std::vector<std::uint32_t>& route) const;

 private:
  using Distances = std::array<float, 8>;

  std::span<const Edge> edges_of(std::uint32_t node) const;
  void compute_distances_from(std::uint32_t landmark, std::size_t column);

  std::vector<std::size_t> starts_;
  std::vector<Edge> edges_;
  std::vector<Distances> distances_;
};

}  // namespace bubblecover::detail
