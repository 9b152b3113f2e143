#pragma once

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover {

struct GuidedOptions {
  /// Refinement adds a bubble at a bend of the path if that may shorten the path by more than this
  /// share of its length.
  double min_gain = 0.001;
  /// The most points that go to the field in one call, 1 or more. Raise it if a call costs far more
  /// than a point, as for a network. That takes more queries, in fewer calls.
  int batch = 1;
};

/// Tries the straight line. If that is blocked, grows the cover from the start and the goal towards
/// each other: by best-first search in 2D, and by two random trees that slide along obstacles in
/// 3D. If the quick searches fail, the bubbles' boundaries are subdivided ever more finely. So on a
/// true distance field the result is `no_path` only if no path clears the robot by 1.5 times
/// `min_radius`. A start or goal with less room than that is first led out through smaller bubbles.
///
/// It gives the same result every time, and leaves its best path in the builder. Throws
/// std::invalid_argument if `batch` is below 1.
template <int Dim>
void grow_guided(CoverBuilder<Dim>& builder, const GuidedOptions& options);

}  // namespace bubblecover
