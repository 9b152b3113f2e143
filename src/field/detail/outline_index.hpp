#pragma once

#include <span>
#include <vector>

#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// A point-in-polygon test for closed outlines, by the even-odd rule. Edges are bucketed into
/// horizontal bands, so a query tests only those near its own y.
class OutlineIndex {
 public:
  explicit OutlineIndex(std::span<const Facet<2>> edges);

  bool contains(const Point<2>& point) const;

 private:
  struct Edge {
    double low_y;
    double high_y;
    double low_x;
    double slope;
  };

  std::size_t band_of(double y) const;

  double bottom_ = 0;
  double bands_per_metre_ = 0;
  std::vector<std::vector<Edge>> bands_;
};

}  // namespace bubblecover::detail
