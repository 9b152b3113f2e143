#pragma once

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover {

struct GuidedOptions {
  /// Refinement adds a bubble at a bend of the path if that may shorten the path by more than this
  /// share of its length.
  double min_gain = 0.001;
};

/// Grows the cover from the start and the goal towards each other, by best-first search that
/// queries the field only at the best-ranked candidate. A quick greedy pass comes first. If it
/// fails, the bubbles' boundaries are subdivided ever more finely. So on a true distance field the
/// result is `no_path` only if no path clears the robot by 1.5 times `min_radius`. It draws no
/// random numbers, and leaves its best path in the builder.
template <int Dim>
void grow_guided(CoverBuilder<Dim>& builder, const GuidedOptions& options);

}  // namespace bubblecover
