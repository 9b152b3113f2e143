#pragma once

#include <array>
#include <functional>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// A piece of surface as the image of the unit square. In 2D it does not depend on v.
template <int Dim>
struct Patch {
  std::function<Point<Dim>(double u, double v)> at;
  /// No line along u, or along v, is longer than this.
  std::array<double, 2> lengths{};
  /// Its length in 2D.
  double area = 0;
};

template <int Dim>
using PatchVisitor = std::function<void(const Patch<Dim>&)>;

/// Visits the map's facets and the surfaces of its solids, leaving out most of what lies beyond the
/// bounds. Blocked cells count as solids only in a grid map. In a map with points or facets they
/// merely record what is free.
template <int Dim>
void for_each_patch(const Map<Dim>& map, const PatchVisitor<Dim>& visit);

/// Visits the sides of a box.
template <int Dim>
void for_each_side(const Box<Dim>& box, const PatchVisitor<Dim>& visit);

}  // namespace bubblecover::detail
