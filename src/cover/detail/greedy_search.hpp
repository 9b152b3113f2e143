#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/cover/detail/root.hpp"

namespace bubblecover::detail {

struct GreedyOptions {
  /// From 0 to 1. At 0 the distance already travelled counts little, which saves queries. At 1 it
  /// counts as much as the distance that remains, as in A*.
  double path_cost_weight = 0;
  /// The most points in a call to the field.
  int batch = 1;
  /// It gives up after this many samples in a row that bring neither side nearer to its target.
  int max_stall = std::numeric_limits<int>::max();
};

/// A bidirectional greedy best-first search, in 2D or 3D. The longer it takes, the more it prefers
/// large bubbles to near ones, which leads it out of dead ends. It tries only a few directions
/// around each bubble and gives up after 2,048 bubbles, so it may miss a path.
///
/// The roots' centres must differ. On success `chain` holds the cover's numbers of the bubbles from
/// one root to the other.
template <int Dim>
bool greedy_search(CoverBuilder<Dim>& builder, const Roots<Dim>& roots,
                   const GreedyOptions& options, std::vector<std::uint32_t>& chain);

}  // namespace bubblecover::detail
