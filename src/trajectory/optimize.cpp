#include "bubblecover/trajectory/optimize.hpp"

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/durations.hpp"
#include "bubblecover/trajectory/detail/fixed_durations.hpp"

namespace bubblecover {
namespace {

/// A round trip that no bubble forces away from the start.
bool can_stand_still(const Corridor& corridor) {
  if (corridor.start != corridor.goal) return false;
  for (int bubble = 1; bubble + 1 < detail::bubble_count(corridor); ++bubble) {
    if (!detail::holds(corridor, bubble, corridor.start.data())) return false;
  }
  return true;
}

TrajectorySolution stand_still(const Corridor& corridor, int order, bool in_one_segment) {
  Trajectory curve{corridor.dimension(), order, corridor.durations, {}};
  if (in_one_segment) curve.durations = {detail::sum_of(corridor.durations)};
  for (std::size_t k = 0; k < curve.segments() * (order + 1); ++k) {
    curve.control_points.insert(curve.control_points.end(), corridor.start.begin(),
                                corridor.start.end());
  }
  return {.trajectory = std::move(curve), .cost = 0, .lower_bound = 0, .converged = true};
}

}  // namespace

TrajectorySolution detail::solve_request(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions& options = request.options;
  const int bubbles = bubble_count(corridor);
  const bool fits = bubbles <= options.max_segments.value_or(bubbles);
  const bool may_span = searches_spline(request, bubbles);
  if (!fits && !may_span) {
    return failed(fmt::format(
        "the path has {} bubbles, but max_segments is {}; a segment can span several only with "
        "optimized durations and an order of at least 2 * continuity + 1",
        bubbles, options.max_segments.value()));
  }
  if (request.rest_to_rest() && can_stand_still(corridor)) {
    return stand_still(corridor, order_of(options), !fits);
  }
  if (!options.optimize_durations) return solve_for_durations(corridor, request);
  if (fits && !constrains_motion(options) && request.rest_to_rest() &&
      (request.prefers_segment_per_bubble || !may_span)) {
    return solve_per_bubble(corridor, request);
  }
  // Throws unless the bubbles overlap.
  find_waypoints(corridor);
  return solve_spanning(corridor, request);
}

TrajectorySolution optimize_trajectory(const Corridor& corridor, const TrajectoryOptions& options) {
  validate(options);
  detail::check_corridor(corridor);
  return detail::solve_request(corridor, {options, corridor.dimension()});
}

}  // namespace bubblecover
