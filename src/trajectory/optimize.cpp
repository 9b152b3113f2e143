#include "bubblecover/trajectory/optimize.hpp"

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

TrajectorySolution stand_still(const Corridor& corridor, int order) {
  Trajectory curve{corridor.dimension(), order, corridor.durations, {}};
  for (std::size_t k = 0; k < curve.segments() * (order + 1); ++k) {
    curve.control_points.insert(curve.control_points.end(), corridor.start.begin(),
                                corridor.start.end());
  }
  return {.trajectory = std::move(curve), .cost = 0, .lower_bound = 0, .converged = true};
}

}  // namespace

TrajectorySolution optimize_trajectory(const Corridor& corridor, const TrajectoryOptions& options) {
  validate(options);
  detail::check_corridor(corridor);
  const detail::Request request(options, corridor.dimension());
  if (request.rest_to_rest() && can_stand_still(corridor)) {
    return stand_still(corridor, order_of(options));
  }
  if (!options.optimize_durations) return detail::solve_for_durations(corridor, request);
  if (!request.limits.empty()) return detail::solve_quickest(corridor, request);
  // From rest to rest, the length does not depend on the durations.
  if (options.objective == Objective::length && request.rest_to_rest()) {
    return detail::solve_for_durations(corridor, request);
  }
  return detail::solve_in_total_time(corridor, request);
}

}  // namespace bubblecover
