#pragma once

#include <span>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// The median distance from a point to its `rank`-th nearest neighbour, over a few of the points.
/// 0 if there are too few.
template <int Dim>
double neighbor_distance(std::span<const Point<Dim>> points, int rank);

/// The radius of a typical gap between a map's points or splats, if they lie on surfaces.
template <int Dim>
double gap_radius(const Map<Dim>& map);

}  // namespace bubblecover::detail
