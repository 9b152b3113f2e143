#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover::testing {

struct ReferenceCorridor {
  Corridor corridor;
  /// From CVXOPT, at the default order and continuity of length, jerk and snap.
  std::map<Objective, double> optimum;
};

const std::vector<ReferenceCorridor>& reference_corridors();

/// What is awkward about a random corridor.
enum class CorridorKind {
  plain,
  /// Overlaps down to 1e-3 of the smaller radius.
  thin,
  /// Bubbles inside their neighbours, or the same as them.
  nested,
  /// Each centre, the start and the goal on a boundary.
  on_boundary,
  /// Many bubbles that share points.
  crowded,
  /// Neighbouring radii and durations that differ by 100 to 1,000 times.
  uneven,
  /// The chain retraces its steps to the start.
  round_trip,
  /// The start and the goal at the centres of bubbles of 1e-6. After the first, radii at most
  /// double, as they do away from a wall; before the last, they drop at once.
  tiny_ends,
  /// Each pair of neighbours is of one of the first six kinds, chosen at random.
  mixed,
};

inline constexpr int kind_count = static_cast<int>(CorridorKind::mixed) + 1;

/// Durations equal radii.
Corridor random_corridor(std::uint64_t seed, int dimension, int bubbles, CorridorKind kind);

inline constexpr std::array objectives{Objective::length, Objective::velocity,
                                       Objective::acceleration, Objective::jerk, Objective::snap};

/// Successive indices cycle through the kinds, 1 to 31 bubbles, and mostly 2 or 3 dimensions.
Corridor nth_corridor(int index);

/// Scales space and time, then shifts every coordinate.
Corridor transformed(Corridor corridor, double scale, double shift);

TrajectoryOptions options_for(Objective objective, std::optional<int> order = {},
                              std::optional<int> continuity = {});

}  // namespace bubblecover::testing
