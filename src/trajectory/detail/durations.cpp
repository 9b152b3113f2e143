#include "bubblecover/trajectory/detail/durations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/detail/fixed_durations.hpp"
#include "bubblecover/trajectory/detail/least_cost.hpp"
#include "bubblecover/trajectory/detail/pace.hpp"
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

/// Bounds on the log durations around a first guess, which is moved within them. The failure is
/// empty unless an end's motion rules out every duration.
std::string bound_durations(const Corridor& corridor, const Request& request, double most_at_end,
                            Numbers& logs, Descent& descent) {
  const double mean = sum_of(exponentials(logs)) / static_cast<double>(logs.size());
  for (const double guess : logs) {
    // A segment that vanished would lose its high derivatives to rounding.
    descent.lower.push_back(std::min(guess, portable::log(mean)) - 1.5);
    descent.upper.push_back(std::max(guess, portable::log(mean)) + 8);
  }
  for (const int side : {0, 1}) {
    const End& end = request.ends[side];
    if (!end.moves()) continue;
    const Ceiling ceiling = ceiling_of(corridor, end, side, request.limits, request.options);
    if (ceiling.seconds < 1e-6) return ceiling.reason;
    const std::size_t index = side * (logs.size() - 1);
    descent.upper[index] = portable::log(std::min(0.9 * ceiling.seconds, most_at_end));
    logs[index] = std::min(logs[index], descent.upper[index]);
    descent.lower[index] = logs[index] - 3;
  }
  return "";
}

/// Durations of a given sum. A moving end's has a ceiling, so the others take up the difference.
class Shares {
 public:
  Shares(double total, std::size_t segments, const Ends& ends)
      : total_(total),
        begin_(ends[0].moves() ? 1 : 0),
        end_(segments - (ends[1].moves() ? 1 : 0)) {}

  Numbers durations(const Numbers& logs) const {
    Numbers durations = exponentials(logs);
    const double own = inner_sum(durations);
    const double scale = (total_ - (sum_of(durations) - own)) / own;
    for (std::size_t i = begin_; i < end_; ++i) durations[i] *= scale;
    return durations;
  }

  /// The logarithm of the cost, by the `logs` that gave `durations`.
  Slope chain(Slope cost, const Numbers& durations) const {
    const double per_second = inner_sum(cost.gradient) / inner_sum(durations);
    for (std::size_t i = 0; i < durations.size(); ++i) {
      cost.gradient[i] = (cost.gradient[i] - per_second * durations[i]) / cost.value;
    }
    return {portable::log(cost.value), std::move(cost.gradient)};
  }

 private:
  double inner_sum(const Numbers& numbers) const {
    return sum_of(std::span(numbers).subspan(begin_, end_ - begin_));
  }

  double total_;
  std::size_t begin_;
  std::size_t end_;
};

Corridor lasting(Corridor corridor, Numbers durations) {
  corridor.durations = std::move(durations);
  return corridor;
}

/// Straight pieces with no limit but that on speed are quickest at that speed.
TrajectorySolution cruise(const Corridor& corridor, const Request& request) {
  TrajectoryOptions options = request.options;
  options.max_velocity.reset();
  TrajectorySolution solution = solve_for_durations(corridor, {options, corridor.dimension()});
  Trajectory& path = solution.trajectory.value();
  path.durations = chord_lengths(path, corridor);
  for (double& seconds : path.durations) seconds /= request.options.max_velocity.value();
  return solution;
}

/// The seconds that a unit of cost is worth. Gaining full speed then takes about one and a half
/// times as long as it must.
double seconds_per_cost(Objective objective, const Pace& pace) {
  if (objective == Objective::length) return 1 / pace.speed;
  const std::array shares{0.3, 0.3, 0.02, 5e-4};
  const int derivative = derivative_of(objective);
  const double usual = pace.speed / portable::pow(pace.seconds_to_speed(), derivative - 1);
  return shares[derivative - 1] / (usual * usual);
}

/// Searches from the durations of `timed`, keeping their sum at `total`.
TrajectorySolution share_time(Corridor timed, const Request& request, double total) {
  Descent descent{.least_gain = 1e-2, .max_evaluations = 100};
  Numbers logs = logarithms(timed.durations);
  const std::string failure = bound_durations(timed, request, total / 4, logs, descent);
  if (!failure.empty()) return failed(failure);
  const Shares shares(total, logs.size(), request.ends);
  LeastCost cost(timed, request);
  const auto log_cost = [&](const Numbers& x) {
    const Numbers durations = shares.durations(x);
    return shares.chain(cost.at(durations), durations);
  };
  descend_within_bounds(log_cost, descent, logs);

  timed.durations = shares.durations(logs);
  return solve_for_durations(timed, request);
}

/// From rest to rest, the same spline points serve at any multiple of the durations.
TrajectorySolution stretched_to_fit(const Corridor& timed, const Request& request, double stretch,
                                    const Numbers& points) {
  TrajectorySolution solution;
  // The first slack leaves room to smooth the curve, and the others outgrow rounding.
  for (const double slack : {1.005, 1.1, 2.0}) {
    Corridor slower = timed;
    for (double& seconds : slower.durations) seconds *= slack * stretch;
    solution = solve_for_durations(slower, request, points);
    if (solution.trajectory) break;
  }
  return solution;
}

/// Searches from the durations of `timed` for those of least sum, plus the cost in seconds.
TrajectorySolution save_time(Corridor timed, const Request& request, const Pace& pace) {
  const TrajectoryOptions& options = request.options;
  Descent descent{.least_gain = 5e-3, .max_evaluations = 60};
  Numbers logs = logarithms(timed.durations);
  const double mean = sum_of(timed.durations) / static_cast<double>(logs.size());
  const std::string failure = bound_durations(timed, request, 10 * mean, logs, descent);
  if (!failure.empty()) return failed(failure);
  const double weight = seconds_per_cost(options.objective, pace);
  LeastCost cost(timed, request);
  const auto log_seconds = [&](const Numbers& x) {
    const Numbers durations = exponentials(x);
    Slope slope = cost.at(durations);
    const double seconds = sum_of(durations) + weight * slope.value;
    for (std::size_t i = 0; i < x.size(); ++i) {
      slope.gradient[i] = (durations[i] + weight * slope.gradient[i]) / seconds;
    }
    return Slope{portable::log(seconds), std::move(slope.gradient)};
  };

  // The limits harden until the curve keeps them, or from rest to rest until it nearly does.
  Strain strain;
  cost.penalty = 10 * mean / (order_of(options) * weight);
  for (int round = 0; round < 5; ++round, cost.penalty *= 8) {
    descend_within_bounds(log_seconds, descent, logs);
    timed.durations = exponentials(logs);
    strain = strain_of(cost.curve_at(timed.durations), request.limits);
    if (strain.stretch < (request.rest_to_rest() ? 1.03 : 1)) break;
  }
  if (request.rest_to_rest())
    return stretched_to_fit(timed, request, strain.stretch, cost.points());
  TrajectorySolution solution = solve_for_durations(timed, request, cost.points());
  if (solution.trajectory || strain.load <= 1) return solution;
  return overloaded(strain, "within the bubbles, given the motion at the ends");
}

}  // namespace

TrajectorySolution solve_in_total_time(const Corridor& corridor, const Request& request) {
  const double total = sum_of(corridor.durations);
  const Numbers lengths = piece_lengths(corridor, request);
  Pace pace = pace_of(corridor, request, lengths);
  // A smooth flight gains speed over much of its time.
  pace.acceleration = std::min(pace.acceleration, 6 * pace.speed / total);
  Corridor timed = lasting(corridor, run_durations(lengths, pace, request.ends));
  if (!request.rest_to_rest()) timed = with_repeated_bubbles(timed, pace);
  TrajectorySolution found = share_time(timed, request, total);
  TrajectorySolution given = solve_for_durations(corridor, request);
  return !given.trajectory || found.cost < given.cost ? found : given;
}

TrajectorySolution solve_quickest(const Corridor& corridor, const Request& request) {
  if (order_of(request.options) == 1 && request.options.objective == Objective::length) {
    return cruise(corridor, request);
  }
  const Numbers lengths = piece_lengths(corridor, request);
  const Pace pace = pace_of(corridor, request, lengths);
  const Pace gentle{0.85 * pace.speed, 0.5 * pace.acceleration};
  const Corridor timed = lasting(corridor, run_durations(lengths, gentle, request.ends));
  TrajectorySolution onward =
      save_time(with_repeated_bubbles(coasting_through(timed, request.ends), pace), request, pace);
  if (onward.trajectory || request.rest_to_rest()) return onward;
  // The robot may be heading the wrong way.
  TrajectorySolution turning =
      save_time(with_turns(with_repeated_bubbles(timed, pace), pace, request.ends), request, pace);
  return turning.trajectory ? turning : onward;
}

}  // namespace bubblecover::detail
