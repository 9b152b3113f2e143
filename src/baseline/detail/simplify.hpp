#pragma once

#include <cstdint>

#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {

struct Simplified {
  Polyline path;
  std::int64_t field_queries = 0;
  std::int64_t field_calls = 0;
  double seconds = 0;
  double seconds_cpu = 0;
};

/// Runs OMPL's simplifier to its end on a checked path. The result passes the same check and is no
/// longer.
Simplified simplify(const Problem& problem, const CollisionCheck& check, const Polyline& path,
                    Random random);

}  // namespace bubblecover::detail
