#pragma once

#include <span>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// Estimates the width of the gaps in a sampled surface, as the median distance from a point to its
/// sixth nearest neighbour over a few random points. This suits both regular and random sampling.
/// Returns 0 if there are too few points.
double typical_gap(std::span<const Point<3>> points);

/// The typical gap between the centres of a map's ellipsoids, minus their median width.
double splat_gap(const Map<3>& map);

/// The fraction of a cloud that is so sparse that a ball of this radius can pass between its
/// points. It counts occupied voxels rather than points, so that dense regions do not outweigh
/// sparse ones.
template <int Dim>
double sparse_fraction(std::span<const Point<Dim>> points, double radius);

}  // namespace bubblecover::detail
