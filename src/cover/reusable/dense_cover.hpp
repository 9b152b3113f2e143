#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// Bubbles on the medial axis that fill a field's free space up to its walls.
template <int Dim>
struct DenseCover {
  Cover<Dim> cover;
  BubbleIndex<Dim> index;
  /// For each bubble, whether it only fills a sliver or a notch beside earlier ones.
  std::vector<bool> is_minor;
  /// Up to three dimensions, it follows the passages that clear the robot by more than this.
  double resolution = 0;
  /// False if a limit ended the growth before the resolution was twice `min_radius`.
  bool is_complete = true;
};

/// Probes the exposed boundary of the cover ever more finely, and inflates a bubble wherever a
/// probe has room. The whole map is refined at one pace, so a limit costs resolution, not area.
template <int Dim>
DenseCover<Dim> grow_dense_cover(const Field<Dim>& field, const CoverSettings& settings);

}  // namespace bubblecover::detail
