#pragma once

#include "bubblecover/cover/reusable/backbone.hpp"
#include "bubblecover/cover/reusable/landmark_graph.hpp"
#include "bubblecover/cover/reusable/route.hpp"

namespace bubblecover::detail {

/// Finds routes in any dimension, along the centres of overlapping bubbles.
template <int Dim>
class CenterRoadmap {
 public:
  /// The backbone must outlive it.
  explicit CenterRoadmap(const Backbone<Dim>& backbone);

  /// False if the backbone does not join the two.
  bool find_route(const RouteEnd<Dim>& start, const RouteEnd<Dim>& goal, Route& route) const;

  std::size_t bytes() const { return graph_.bytes() + bytes_of(components_); }

 private:
  const Backbone<Dim>& backbone_;
  std::vector<std::uint32_t> components_;
  LandmarkGraph graph_;
};

}  // namespace bubblecover::detail
