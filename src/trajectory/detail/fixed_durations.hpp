#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/request.hpp"

namespace bubblecover::detail {

/// Solves the convex program for the corridor's durations.
TrajectorySolution solve_for_durations(const Corridor& corridor, const Request& request);

TrajectorySolution failed(std::string reason);

/// A failure whose message names the violated limit and says by how much it is exceeded.
TrajectorySolution limit_failure(const LimitViolation& violation, const char* circumstances);

}  // namespace bubblecover::detail
