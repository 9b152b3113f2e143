#include "bubblecover/trajectory/detail/durations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/detail/fixed_durations.hpp"
#include "bubblecover/trajectory/detail/initial_durations.hpp"
#include "bubblecover/trajectory/detail/optimal_cost.hpp"
#include "bubblecover/trajectory/detail/program.hpp"
#include "bubblecover/trajectory/detail/quasi_newton.hpp"

namespace bubblecover::detail {
namespace {

using Numbers = std::vector<double>;

Numbers logarithms(Numbers numbers) {
  for (double& x : numbers) x = portable::log(x);
  return numbers;
}

Numbers exponentials(Numbers numbers) {
  for (double& x : numbers) x = portable::exp(x);
  return numbers;
}

/// Sets the search's bounds around the initial log durations `logs`, and moves `logs` within them.
/// Returns why an end's motion rules out every duration, or else an empty string.
std::string bound_durations(const Corridor& corridor, const Request& request,
                            double max_end_seconds, Numbers& logs, LbfgsOptions& search) {
  const double mean = sum_of(exponentials(logs)) / static_cast<double>(logs.size());
  for (const double guess : logs) {
    // A very short segment would lose its high derivatives to rounding.
    search.lower.push_back(std::min(guess, portable::log(mean)) - 1.5);
    search.upper.push_back(std::max(guess, portable::log(mean)) + 8);
  }
  for (const int side : {0, 1}) {
    const End& end = request.ends[side];
    if (!end.moves()) continue;
    const MaxDuration longest =
        max_end_duration(corridor, end, side, request.limits, request.options);
    if (longest.seconds < 1e-6) return longest.reason;
    const std::size_t index = side * (logs.size() - 1);
    search.upper[index] = portable::log(std::min(0.9 * longest.seconds, max_end_seconds));
    logs[index] = std::min(logs[index], search.upper[index]);
    search.lower[index] = logs[index] - 3;
  }
  return "";
}

/// Maps unconstrained log durations to durations with a given total, by scaling them. The segment
/// at a moving end is not scaled, since it has a maximum duration.
class FixedTotal {
 public:
  FixedTotal(double total, std::size_t segments, const Ends& ends)
      : total_(total),
        begin_(ends[0].moves() ? 1 : 0),
        end_(segments - (ends[1].moves() ? 1 : 0)) {}

  Numbers durations(const Numbers& logs) const {
    Numbers durations = exponentials(logs);
    const double scalable = scalable_sum(durations);
    const double scale = (total_ - (sum_of(durations) - scalable)) / scalable;
    for (std::size_t i = begin_; i < end_; ++i) durations[i] *= scale;
    return durations;
  }

  /// The logarithm of `cost`, and by the chain rule its gradient with respect to the `logs` that
  /// gave `durations`.
  ValueAndGradient log_cost(ValueAndGradient cost, const Numbers& durations) const {
    const double per_second = scalable_sum(cost.gradient) / scalable_sum(durations);
    for (std::size_t i = 0; i < durations.size(); ++i) {
      cost.gradient[i] = (cost.gradient[i] - per_second * durations[i]) / cost.value;
    }
    return {portable::log(cost.value), std::move(cost.gradient)};
  }

 private:
  double scalable_sum(const Numbers& numbers) const {
    return sum_of(std::span(numbers).subspan(begin_, end_ - begin_));
  }

  double total_;
  std::size_t begin_;
  std::size_t end_;
};

Corridor with_durations(Corridor corridor, Numbers durations) {
  corridor.durations = std::move(durations);
  return corridor;
}

/// For straight segments with only a speed limit: the shortest path, flown at that speed.
TrajectorySolution solve_at_max_speed(const Corridor& corridor, const Request& request) {
  TrajectoryOptions options = request.options;
  options.max_velocity.reset();
  TrajectorySolution solution = solve_for_durations(corridor, {options, corridor.dimension()});
  Trajectory& path = solution.trajectory.value();
  path.durations = chord_lengths(path, corridor);
  for (double& seconds : path.durations) seconds /= request.options.max_velocity.value();
  return solution;
}

/// The weight of the cost in the objective time + weight * cost. It is tuned so that reaching full
/// speed takes about 1.5 times the shortest possible time.
double seconds_per_cost(Objective objective, const TrapezoidProfile& profile) {
  if (objective == Objective::length) return 1 / profile.speed;
  const std::array weights{0.3, 0.3, 0.02, 5e-4};
  const int derivative = derivative_of(objective);
  const double typical = profile.speed / portable::pow(profile.ramp_seconds(), derivative - 1);
  return weights[derivative - 1] / (typical * typical);
}

/// Starts from the durations of `timed`, and keeps their sum at `total`.
TrajectorySolution minimize_cost_in_total_time(Corridor timed, const Request& request,
                                               double total) {
  LbfgsOptions search{.min_decrease = 1e-2, .max_evaluations = 100};
  Numbers logs = logarithms(timed.durations);
  const std::string failure = bound_durations(timed, request, total / 4, logs, search);
  if (!failure.empty()) return failed(failure);
  const FixedTotal fixed_total(total, logs.size(), request.ends);
  OptimalCost cost(timed, request);
  const auto objective = [&](const Numbers& x) {
    const Numbers durations = fixed_total.durations(x);
    return fixed_total.log_cost(cost.at(durations), durations);
  };
  minimize_lbfgs(objective, search, logs);

  timed.durations = fixed_total.durations(logs);
  return solve_for_durations(timed, request);
}

/// Multiplies all durations by a little more than `time_scale`, and solves from `points`. From rest
/// to rest, time scaling does not change the path, so those points stay in the corridor.
TrajectorySolution solve_time_scaled(const Corridor& timed, const Request& request,
                                     double time_scale, const Numbers& points) {
  TrajectorySolution solution;
  // The first slack leaves room to smooth the curve. The others are in case rounding defeats it.
  for (const double slack : {1.005, 1.1, 2.0}) {
    Corridor slower = timed;
    for (double& seconds : slower.durations) seconds *= slack * time_scale;
    solution = solve_for_durations(slower, request, points);
    if (solution.trajectory) break;
  }
  return solution;
}

/// Minimises total time + weight * cost over the durations, starting from those of `timed`.
TrajectorySolution minimize_time(Corridor timed, const Request& request,
                                 const TrapezoidProfile& profile) {
  const TrajectoryOptions& options = request.options;
  LbfgsOptions search{.min_decrease = 5e-3, .max_evaluations = 60};
  Numbers logs = logarithms(timed.durations);
  const double mean = sum_of(timed.durations) / static_cast<double>(logs.size());
  const std::string failure = bound_durations(timed, request, 10 * mean, logs, search);
  if (!failure.empty()) return failed(failure);
  const double weight = seconds_per_cost(options.objective, profile);
  OptimalCost cost(timed, request);
  const auto log_seconds = [&](const Numbers& x) {
    const Numbers durations = exponentials(x);
    ValueAndGradient result = cost.at(durations);
    const double seconds = sum_of(durations) + weight * result.value;
    for (std::size_t i = 0; i < x.size(); ++i) {
      result.gradient[i] = (durations[i] + weight * result.gradient[i]) / seconds;
    }
    return ValueAndGradient{portable::log(seconds), std::move(result.gradient)};
  };

  // A penalty method: the penalty grows until the curve keeps the limits. From rest to rest, nearly
  // keeping them is enough, since time scaling removes the remaining violation.
  LimitViolation violation;
  cost.penalty = 10 * mean / (order_of(options) * weight);
  for (int round = 0; round < 5; ++round, cost.penalty *= 8) {
    minimize_lbfgs(log_seconds, search, logs);
    timed.durations = exponentials(logs);
    violation = worst_violation(cost.curve_at(timed.durations), request.limits);
    if (violation.time_scale < (request.rest_to_rest() ? 1.03 : 1)) break;
  }
  if (request.rest_to_rest())
    return solve_time_scaled(timed, request, violation.time_scale, cost.points());
  TrajectorySolution solution = solve_for_durations(timed, request, cost.points());
  if (solution.trajectory || violation.ratio <= 1) return solution;
  return limit_failure(violation, "within the bubbles, given the motion at the ends");
}

}  // namespace

TrajectorySolution solve_in_total_time(const Corridor& corridor, const Request& request) {
  const double total = sum_of(corridor.durations);
  const Numbers lengths = piece_lengths(corridor, request);
  TrapezoidProfile profile = estimate_profile(corridor, request, lengths);
  // A smooth trajectory accelerates over much of its duration.
  profile.acceleration = std::min(profile.acceleration, 6 * profile.speed / total);
  Corridor timed = with_durations(corridor, profile_durations(lengths, profile, request.ends));
  if (!request.rest_to_rest()) timed = with_repeated_bubbles(timed, profile);
  TrajectorySolution found = minimize_cost_in_total_time(timed, request, total);
  TrajectorySolution given = solve_for_durations(corridor, request);
  return !given.trajectory || found.cost < given.cost ? found : given;
}

TrajectorySolution solve_quickest(const Corridor& corridor, const Request& request) {
  if (order_of(request.options) == 1 && request.options.objective == Objective::length) {
    return solve_at_max_speed(corridor, request);
  }
  const Numbers lengths = piece_lengths(corridor, request);
  const TrapezoidProfile profile = estimate_profile(corridor, request, lengths);
  const TrapezoidProfile gentle{0.85 * profile.speed, 0.5 * profile.acceleration};
  const Corridor timed = with_durations(corridor, profile_durations(lengths, gentle, request.ends));
  TrajectorySolution onward =
      minimize_time(with_repeated_bubbles(shortened_for_coasting(timed, request.ends), profile),
                    request, profile);
  if (onward.trajectory || request.rest_to_rest()) return onward;
  // The robot may be heading the wrong way.
  TrajectorySolution turning = minimize_time(
      with_braking_segments(with_repeated_bubbles(timed, profile), profile, request.ends), request,
      profile);
  return turning.trajectory ? turning : onward;
}

}  // namespace bubblecover::detail
