#pragma once

#include "bubblecover/trajectory/detail/request.hpp"

/// Long corridors, with a receding horizon. In one search, the hardest corner would shorten every
/// step for all the others.
namespace bubblecover::detail {

bool needs_windows(const Corridor& corridor);

using WindowSolver = TrajectorySolution (*)(const Corridor&, const Request&);

/// Solves for a stop at the end of a window of bubbles, keeps the first part of that, and goes on
/// from there in motion. If that fails, the robot does stop. Time and memory are linear in the
/// number of bubbles.
TrajectorySolution solve_in_windows(const Corridor& corridor, const Request& request,
                                    WindowSolver solve);

}  // namespace bubblecover::detail
