#pragma once

#include <span>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// The median distance from a point to its sixth nearest neighbour, over a few of the points. On a
/// surface that is the width of a typical gap, in a lattice and at random alike. 0 if there are too
/// few.
double typical_gap(std::span<const Point<3>> points);

/// The same between a map's ellipsoids.
double splat_gap(const Map<3>& map);

/// The share of a cloud whose points are too sparse to keep a ball of this radius from passing
/// between them. It goes by space and not by points, so a dense part hides no sparse one.
template <int Dim>
double sparse_fraction(std::span<const Point<Dim>> points, double radius);

}  // namespace bubblecover::detail
