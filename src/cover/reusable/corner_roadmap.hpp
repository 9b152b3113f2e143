#pragma once

#include <memory>

#include "bubblecover/cover/reusable/backbone.hpp"
#include "bubblecover/cover/reusable/dense_cover.hpp"
#include "bubblecover/cover/reusable/landmark_graph.hpp"
#include "bubblecover/cover/reusable/power_diagram.hpp"
#include "bubblecover/cover/reusable/route.hpp"

namespace bubblecover::detail {

/// Finds the shortest path within a backbone of discs. It is a visibility graph of their cusps,
/// reduced to the edges that a taut path can use.
class CornerRoadmap {
 public:
  /// Null if so many cusps see each other that the graph would take too much time and memory. The
  /// backbone must outlive it.
  static std::unique_ptr<CornerRoadmap> build(const Backbone<2>& backbone,
                                              const DenseCover<2>& dense);
  /// Without edges, until `build` adds them.
  explicit CornerRoadmap(const Backbone<2>& backbone);

  /// False if the backbone does not join the two.
  bool find_route(const RouteEnd<2>& start, const RouteEnd<2>& goal, Route& route) const;

  std::size_t bytes() const;

 private:
  using Cusp = PowerDiagram::Cusp;

  /// Where an end enters the backbone: at the end itself, if that is inside.
  struct Entry {
    Point<2> point;
    std::uint32_t cell = none;
    /// For an end outside, the disc that leads from it to the point.
    std::uint32_t via = none;
  };
  /// Edges from an end to cusps. For each, `vias` has a cusp at which it bends, or `none`.
  struct Links {
    std::vector<Edge> edges;
    std::vector<std::uint32_t> vias;
  };

  bool connect_cusps();
  bool grazes_discs(const Cusp& cusp, const Point<2>& direction) const;
  Entry enter(const RouteEnd<2>& end) const;
  void link(const Point<2>& end, const Entry& entry, std::uint32_t other_cell, Links& links) const;
  bool find_bends(const RouteEnd<2>& start, const Entry& from, const RouteEnd<2>& goal,
                  const Entry& to, std::vector<std::uint32_t>& bends) const;

  const Backbone<2>& backbone_;
  PowerDiagram diagram_;
  std::vector<std::uint32_t> components_;
  /// The edges that touch the polygon of the cusps at both ends without entering it.
  LandmarkGraph graph_;
  /// For each cusp, the further edges that a path can take if it begins just behind that cusp,
  /// between a side of the polygon and its arc.
  Lists<std::uint32_t> first_edges_;
  /// For each cusp, about the radius of a bubble there.
  std::vector<float> clearances_;
};

}  // namespace bubblecover::detail
