#pragma once

#include "bubblecover/trajectory/detail/ends.hpp"
#include "bubblecover/trajectory/detail/limits.hpp"

namespace bubblecover::detail {

/// Validated options, with the limits and the ends that they give in a space of `dimension`.
struct Request {
  Request(const TrajectoryOptions& given, int dimension)
      : options(given), limits(limits_of(given, dimension)), ends(ends_of(given, dimension)) {}

  const TrajectoryOptions& options;
  Limits limits;
  Ends ends;

  /// If false, segments span bubbles wherever that is quicker to solve.
  bool prefers_segment_per_bubble = true;

  /// If true, slowing a trajectory down does not change its ends, so any limit can be kept.
  bool rest_to_rest() const { return !ends[0].moves() && !ends[1].moves(); }
};

/// optimize_trajectory() for a request.
TrajectorySolution solve_request(const Corridor& corridor, const Request& request);

}  // namespace bubblecover::detail
