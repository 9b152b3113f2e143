#pragma once

#include <vector>

#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// A mesh made to have an inside: neighbouring triangles face the same way, and each hole is closed
/// by a fan of triangles about the mean of its rim.
class ClosedMesh {
 public:
  explicit ClosedMesh(const std::vector<Facet<3>>& triangles);

  const std::vector<Facet<3>>& triangles() const { return triangles_; }
  /// Cracks of no area do not count.
  bool has_holes() const { return has_holes_; }

  /// Whether the winding number is not 0, so that parts may overlap.
  bool contains(const Point<3>& point) const;

 private:
  int bin_of(double coordinate, int axis) const;

  std::vector<Facet<3>> triangles_;
  bool has_holes_ = false;
  /// Rays run along the z of a skew frame, in which they rarely meet an edge. The triangles in that
  /// frame are binned by x and y.
  Placement<3> skew_;
  std::vector<Facet<3>> skewed_;
  Box<3> box_ = Box<3>::empty();
  int side_ = 1;
  std::vector<std::vector<int>> bins_;
};

}  // namespace bubblecover::detail
