#include "bubblecover/plan/current_flight.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/hermite_spline.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover {
namespace {

void reject_unless(bool holds, const std::string& message) {
  if (!holds) throw std::invalid_argument(message);
}

/// The rest with its first two segments replaced by one that has the same states at its ends. A
/// sliver of a segment would lose its high derivatives to rounding.
Trajectory without_sliver(const Trajectory& rest, const CurrentFlight& flight) {
  const Trajectory second = detail::segments_of(rest, 1, 2);
  detail::HermiteSpline merged{
      rest.dimension, (rest.order + 1) / 2, {rest.durations[0] + rest.durations[1]}, {}};
  for (const CurrentFlight& end : {flight, {second, second.durations[0]}}) {
    for (int derivative = 0; derivative < merged.states; ++derivative) {
      const std::vector<double> value = evaluate(end.trajectory, end.time, derivative);
      merged.junctions.insert(merged.junctions.end(), value.begin(), value.end());
    }
  }
  Trajectory whole = detail::to_trajectory(merged, rest.order);
  detail::append(whole, detail::segments_of(rest, 2, rest.segments()));
  return whole;
}

}  // namespace

void CurrentFlight::check(int dimension, const TrajectoryOptions& options) const {
  const auto is_finite = [](double x) { return std::isfinite(x); };
  reject_unless(trajectory.dimension == dimension,
                fmt::format("the current trajectory is {}D, but the field is {}D",
                            trajectory.dimension, dimension));
  reject_unless(trajectory.order >= 1 && trajectory.order <= max_order,
                fmt::format("the current trajectory's order is {}; it must be between 1 and {}",
                            trajectory.order, max_order));
  reject_unless(
      trajectory.segments() > 0 && trajectory.control_points.size() ==
                                       trajectory.segments() * (trajectory.order + 1) * dimension,
      "the current trajectory must have a segment, and order + 1 control points for each "
      "duration");
  reject_unless(std::ranges::all_of(trajectory.control_points, is_finite) &&
                    std::ranges::all_of(trajectory.durations, is_finite) &&
                    std::ranges::min(trajectory.durations) > 0,
                "the current trajectory must have finite control points and positive durations");
  reject_unless(time >= 0, fmt::format("time is {}; it must be at least 0", time));
  reject_unless(options.initial_velocity.empty() && options.initial_acceleration.empty(),
                "initial_velocity and initial_acceleration come from the current trajectory, and "
                "must not be given");
}

TrajectoryOptions CurrentFlight::with_state(TrajectoryOptions options) const {
  const int continuity = continuity_of(options);
  if (continuity >= 1) options.initial_velocity = evaluate(trajectory, time, 1);
  if (continuity >= 2) options.initial_acceleration = evaluate(trajectory, time, 2);
  return options;
}

detail::Request CurrentFlight::request_for(const TrajectoryOptions& options) const {
  detail::Request request(options, trajectory.dimension);
  detail::End& start = request.ends[0];
  for (int derivative = 3; derivative <= continuity_of(options) && start.moves(); ++derivative) {
    const std::vector<double> value = evaluate(trajectory, time, derivative);
    start.higher.insert(start.higher.end(), value.begin(), value.end());
  }
  return request;
}

Trajectory CurrentFlight::admissible_rest(const detail::Request& request) const {
  const int order = order_of(request.options);
  const auto is_admissible = [&](const Trajectory& rest) {
    return detail::is_continuous(rest, continuity_of(request.options)) &&
           worst_violation(rest, request.limits).ratio <= detail::max_ratio;
  };
  if (trajectory.order > order) return {};
  Trajectory rest = detail::elevated(detail::part_after(trajectory, time), order);
  if (order > 2 * continuity_of(request.options) && order > 2 && rest.segments() > 1 &&
      rest.durations[0] < 0.01 * rest.durations[1]) {
    if (Trajectory merged = without_sliver(rest, *this); is_admissible(merged)) return merged;
  }
  return is_admissible(rest) ? rest : Trajectory{};
}

}  // namespace bubblecover
