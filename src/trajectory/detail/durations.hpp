#pragma once

#include "bubblecover/trajectory/detail/request.hpp"

/// Trajectories whose durations are optimised. Without limits, their sum is the corridor's. With
/// limits, it is nearly as short as those allow.
namespace bubblecover::detail {

/// Whether the options call for the search for a spline, in a corridor of so many bubbles.
bool searches_spline(const Request& request, std::size_t bubbles);

/// Segments may span several bubbles, and a bubble may hold several segments.
TrajectorySolution solve_spanning(const Corridor& corridor, const Request& request);

/// One segment for each bubble, from rest to rest and without limits. It never costs more than with
/// the corridor's own durations.
TrajectorySolution solve_per_bubble(const Corridor& corridor, const Request& request);

/// Whether the first of two solutions with trajectories is quicker, or without limits, cheaper.
bool is_better(const TrajectorySolution& solution, const TrajectorySolution& other,
               const Request& request);

}  // namespace bubblecover::detail
