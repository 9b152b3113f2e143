#pragma once

#include <vector>

#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// Appends triangles that cover a face, convex or not. A face of one or two corners becomes a
/// degenerate triangle, so that it stays an obstacle.
void triangulate(std::vector<Point<3>> polygon, std::vector<Facet<3>>& triangles);

}  // namespace bubblecover::detail
