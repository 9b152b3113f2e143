#include "bubblecover/trajectory/detail/durations.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/cost.hpp"
#include "bubblecover/trajectory/detail/fixed_durations.hpp"
#include "bubblecover/trajectory/detail/program.hpp"
#include "bubblecover/trajectory/detail/shortcuts.hpp"
#include "bubblecover/trajectory/detail/spline_search.hpp"
#include "bubblecover/trajectory/detail/steady_ends.hpp"
#include "bubblecover/trajectory/detail/windows.hpp"

namespace bubblecover::detail {
namespace {

using Numbers = std::vector<double>;

/// How many states the spline has at a junction: enough for the continuity and, if the order
/// allows, for the cheapest curve, which is smoother than that.
int states_for(const TrajectoryOptions& options) {
  return std::max(continuity_of(options) + 1,
                  std::min(derivative_of(options.objective), (order_of(options) + 1) / 2));
}

bool has_spline(const TrajectoryOptions& options) {
  return order_of(options) > 2 * continuity_of(options);
}

bool allows(const TrajectoryOptions& options, std::size_t segments) {
  return !options.max_segments || std::cmp_less_equal(segments, *options.max_segments);
}

TrajectorySolution too_few_segments(const Corridor& corridor, const TrajectoryOptions& options) {
  return failed(
      fmt::format("no trajectory was found that passes the {} bubbles of this path within "
                  "max_segments ({})",
                  bubble_count(corridor), options.max_segments.value()));
}

/// Searches again from other guesses if the first search fails.
SplineResult search(const Corridor& corridor, const Request& request) {
  const int states = states_for(request.options);
  SplineResult result;
  int iterations = 0;
  for (const GuessOptions guess :
       {GuessOptions{1, false}, {2.5, false}, {1.5, true}, {1.5, false, true}, {2, true, true}}) {
    if (guess.overshoots && request.rest_to_rest()) break;
    result = search_spline(corridor, request, first_guess(corridor, request, states, guess));
    result.iterations = iterations += result.iterations;
    if (result.trajectory) break;
  }
  return result;
}

/// The corridor with the time that a curve spends in each bubble, in the same total.
Corridor timed_like(Corridor corridor, const Numbers& durations, const Numbers& crossings) {
  Numbers numbers{0};
  Numbers times{0};
  for (const double seconds : durations) {
    numbers.push_back(numbers.back() + 1);
    times.push_back(times.back() + seconds);
  }
  const double total = sum_of(corridor.durations);
  const double mean_radius = sum_of(corridor.radii) / bubble_count(corridor);
  double before = 0;
  for (int bubble = 0; bubble < bubble_count(corridor); ++bubble) {
    const double until = bubble < std::ssize(crossings)
                             ? interpolate(numbers, times, crossings[bubble])
                             : times.back();
    // A very short segment would lose its high derivatives to rounding.
    const double least = 0.12 * times.back() / bubble_count(corridor) *
                         std::min(1.0, corridor.radii[bubble] / mean_radius);
    corridor.durations[bubble] = std::max(until - before, least);
    before = std::min(times.back(), before + corridor.durations[bubble]);
  }
  fit_durations(corridor.durations, {INFINITY, INFINITY}, total);
  return corridor;
}

TrajectoryOptions without_motion_constraints(TrajectoryOptions options) {
  // Their defaults depend on the limits.
  options.order = order_of(options);
  options.continuity = continuity_of(options);
  options.max_velocity = options.max_acceleration = options.max_thrust = options.min_thrust =
      options.max_tilt_degrees = std::nullopt;
  options.initial_velocity = options.initial_acceleration = options.final_velocity =
      options.final_acceleration = {};
  return options;
}

/// Where the velocity may jump, the optimum is the shortest path at a constant speed.
TrajectorySolution solve_polyline(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions& options = request.options;
  const TrajectoryOptions shortest{.solver = options.solver,
                                   .tolerance = options.tolerance,
                                   .max_iterations = options.max_iterations};
  TrajectorySolution solution = solve_for_durations(corridor, {shortest, corridor.dimension()});
  const bool is_convex = allows(options, corridor.radii.size());
  if (solution.trajectory && !is_convex) {
    solution.trajectory =
        with_shortcuts(*solution.trajectory, corridor, options.max_segments.value());
    if (!solution.trajectory) return too_few_segments(corridor, options);
  }
  if (!solution.trajectory) return solution;

  Trajectory& path = *solution.trajectory;
  for (std::size_t index = 0; index < path.segments(); ++index) {
    const double* from = path.segment(index).data();
    path.durations[index] = std::max(distance(from, from + path.dimension, path.dimension),
                                     1e-6 * corridor.radii[index]);
  }
  const double length = sum_of(path.durations);
  fit_durations(path.durations, {INFINITY, INFINITY},
                options.max_velocity ? length / *options.max_velocity : sum_of(corridor.durations));
  path = elevated(std::move(path), order_of(options));
  if (worst_violation(path, request.limits).ratio > max_ratio)
    scale_to_limits(path, request.limits);
  if (is_convex && options.objective == Objective::length) return solution;
  return solution_of(std::move(path), options);
}

/// From rest to rest, a curve with one segment in each bubble always exists, and keeps any limit if
/// it is slow enough.
TrajectorySolution fall_back(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions options = without_motion_constraints(request.options);
  const Guess guess = first_guess(corridor, request, states_for(options), {});
  TrajectorySolution best;
  for (const Corridor& timed :
       {corridor, timed_like(corridor, guess.spline.durations, guess.crossings)}) {
    TrajectorySolution solution = solve_for_durations(timed, {options, corridor.dimension()});
    if (solution.trajectory && !request.limits.empty()) {
      scale_to_limits(*solution.trajectory, request.limits);
      solution = solution_of(std::move(*solution.trajectory), options);
    }
    if (!best.trajectory || (solution.trajectory && is_better(solution, best, request))) {
      best = std::move(solution);
    }
  }
  best.converged = false;
  return best;
}

/// Why the motion at an end rules out every curve, or else an empty string.
std::string fault_of_ends(const Corridor& corridor, const Request& request) {
  for (const int side : {0, 1}) {
    const End& end = request.ends[side];
    // A jerk can keep the speed within a limit where the acceleration alone would not.
    if (!end.higher.empty() && end.speed() < inner_limit(request.limits, 1)) continue;
    const MaxDuration longest =
        max_end_duration(corridor, end, side, request.limits, request.options);
    if (longest.seconds < 1e-6) return longest.reason;
  }
  return "";
}

TrajectorySolution solve_at_once(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions& options = request.options;
  SplineResult found = search(corridor, request);
  if (!found.trajectory) {
    found.trajectory = search_between_steady_ends(
        corridor, request,
        [](const auto& bubbles, const auto& rest) { return search(bubbles, rest).trajectory; });
  }
  if (found.trajectory) {
    TrajectorySolution solution = solution_of(std::move(*found.trajectory), options);
    solution.iterations = found.iterations;
    return solution;
  }
  const bool fits = allows(options, corridor.radii.size());
  if (request.rest_to_rest()) {
    return fits ? fall_back(corridor, request) : too_few_segments(corridor, options);
  }
  if (request.limits.empty() && fits && request.ends[0].higher.empty()) {
    TrajectorySolution given = solve_for_durations(corridor, request);
    if (given.trajectory) return given;
  }
  TrajectorySolution failure =
      found.violation.ratio > max_ratio
          ? limit_failure(found.violation, "within the bubbles, given the motion at the ends")
          : failed(
                "no trajectory was found that stays in the bubbles, given the velocity and the "
                "acceleration at the ends");
  if (options.max_segments) {
    failure.failure += fmt::format("; max_segments is {}", *options.max_segments);
  }
  return failure;
}

}  // namespace

bool searches_spline(const Request& request, std::size_t bubbles) {
  const TrajectoryOptions& options = request.options;
  if (!options.optimize_durations || !has_spline(options)) return false;
  if (!allows(options, bubbles)) return true;
  // From rest to rest, the length does not depend on the durations.
  return states_for(options) > 1 &&
         (options.objective != Objective::length || constrains_motion(options));
}

bool is_better(const TrajectorySolution& solution, const TrajectorySolution& other,
               const Request& request) {
  if (request.limits.empty()) return solution.cost < other.cost;
  return duration(solution.trajectory.value()) < duration(other.trajectory.value());
}

TrajectorySolution solve_spanning(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions& options = request.options;
  if (states_for(options) == 1) return solve_polyline(corridor, request);
  if (std::string fault = fault_of_ends(corridor, request); !fault.empty()) {
    return failed(std::move(fault));
  }
  // Windows share neither a total time nor a number of segments.
  if (!request.limits.empty() && needs_windows(corridor) &&
      allows(options, corridor.radii.size() / 4)) {
    TrajectorySolution solution = solve_in_windows(corridor, request, solve_at_once);
    if (!solution.trajectory && !options.max_segments) return solution;
    if (solution.trajectory && allows(options, solution.trajectory->segments())) return solution;
  }
  return solve_at_once(corridor, request);
}

TrajectorySolution solve_per_bubble(const Corridor& corridor, const Request& request) {
  TrajectorySolution given = solve_for_durations(corridor, request);
  if (request.options.objective == Objective::length) return given;
  // The spline only lends its timing, so it may have any order and any number of segments.
  TrajectoryOptions options = request.options;
  options.order = std::max(order_of(options), 2 * continuity_of(options) + 1);
  options.max_segments.reset();
  const Request timing(options, corridor.dimension());
  Corridor timed = corridor;
  if (states_for(options) == 1) {
    timed.durations = solve_polyline(corridor, timing).trajectory.value().durations;
  } else if (const SplineResult found = search(corridor, timing); found.trajectory) {
    timed = timed_like(corridor, found.trajectory->durations, found.crossings);
  } else {
    return given;
  }
  TrajectorySolution solution = solve_for_durations(timed, request);
  return !given.trajectory || solution.cost < given.cost ? solution : given;
}

}  // namespace bubblecover::detail
