#include "bubblecover/cover/reusable/center_roadmap.hpp"

#include <algorithm>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover::detail {
namespace {

// The way through the centres is only a rough measure, so little is lost by a search that may miss
// its optimum by this factor, and it expands far fewer nodes.
constexpr double heuristic_weight = 1.1;

}  // namespace

template <int Dim>
CenterRoadmap<Dim>::CenterRoadmap(const Backbone<Dim>& backbone) : backbone_(backbone) {
  Graph graph;
  for (std::size_t node = 0; node < backbone.cover.size(); ++node) {
    InterruptScope::poll();
    backbone.append_edges(backbone.cover[node], graph.items);
    graph.end_list();
  }
  components_ = label_components(graph);
  graph_ = {std::move(graph), backbone.cover.centers, heuristic_weight};
  graph_.place_landmarks(components_, graph_.graph(), [](std::uint32_t, std::vector<Edge>&) {});
}

template <int Dim>
bool CenterRoadmap<Dim>::find_route(const RouteEnd<Dim>& start, const RouteEnd<Dim>& goal,
                                    Route& route) const {
  thread_local std::vector<Edge> sources;
  thread_local std::vector<Edge> targets;
  thread_local GraphRoute found;
  const auto link = [&](const RouteEnd<Dim>& end, std::vector<Edge>& edges) {
    edges.clear();
    backbone_.append_edges(end.bubble, edges);
    for (Edge& edge : edges) edge.length = distance(end.point, backbone_.cover[edge.to].center);
  };
  link(start, sources);
  link(goal, targets);
  const auto component = [&](const Edge& edge) { return components_[edge.to]; };
  const auto shared = std::ranges::find_first_of(sources, targets, {}, component, component);
  if (shared == sources.end()) return false;
  const auto is_elsewhere = [&, own = component(*shared)](const Edge& edge) {
    return component(edge) != own;
  };
  std::erase_if(sources, is_elsewhere);
  std::erase_if(targets, is_elsewhere);
  route.path.polyline.clear();
  if (!graph_.find_route(sources, targets, goal.point, found)) return false;
  route.path.bubbles = found.nodes;
  return true;
}

template class CenterRoadmap<2>;
template class CenterRoadmap<3>;
template class CenterRoadmap<any_dimension>;

}  // namespace bubblecover::detail
