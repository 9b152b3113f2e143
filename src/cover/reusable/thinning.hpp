#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/reusable/dense_cover.hpp"

namespace bubblecover::detail {

/// For each bubble of a cover, an overlapping one that leads towards those that are kept. A kept
/// bubble is its own parent.
using Parents = std::vector<std::uint32_t>;

/// Drops each minor bubble without which its neighbours stay joined inside it. So no passage is
/// closed, and no way round an obstacle is lost.
template <int Dim>
Parents thin_out(const DenseCover<Dim>& dense);

/// Keeps again the bubbles that let a path pass closer to a corner, where that is worth it.
void restore_corners(const DenseCover<2>& dense, Parents& parents);

/// How deep the point is in the cover, and in which bubble. The depth is 0 outside.
struct Depth {
  double depth = 0;
  std::uint32_t bubble = 0;
};
Depth depth_in(const DenseCover<2>& dense, const Point<2>& point);

}  // namespace bubblecover::detail
