#include "bubblecover/trajectory/detail/fixed_durations.hpp"

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/curve.hpp"
#include "bubblecover/trajectory/detail/cutting_planes.hpp"
#include "bubblecover/trajectory/detail/interior_point.hpp"
#include "bubblecover/trajectory/detail/penalized.hpp"
#include "bubblecover/trajectory/detail/program.hpp"
#include "bubblecover/trajectory/detail/spline.hpp"

namespace bubblecover::detail {
namespace {

TrajectorySolution no_curve() {
  return failed("no curve of this order and continuity fits the bubbles; raise optimize.order");
}

ProgramSolution solve(const Program& program, const TrajectoryOptions& options) {
  const auto interior = find_interior(program);
  // Without an interior point, the guess is returned, and make_curve() checks whether it is
  // feasible.
  auto points = interior.value_or(program.guess);
  const double cost = cost_at(program, points);
  if (program.points() == 0) return {std::move(points), cost, cost, true};
  if (interior && cost_is_zero(program, points)) return {std::move(points), cost, 0, true};
  ProgramSolution start{std::move(points), cost};
  if (!interior) return start;
  return options.solver == Solver::clp ? solve_cutting_planes(program, start, options)
                                       : solve_interior_point(program, start, options);
}

/// The result stays in the corridor, but need not keep the limits.
TrajectorySolution solve_within(const Spline& spline, const Limits& limits,
                                const TrajectoryOptions& options) {
  const Program program = make_program(spline, options.objective, limits);
  ProgramSolution solution = solve(program, options);
  auto curve = make_curve(spline, solution.points);
  if (!curve) {
    // If rounding has led the solver out of the corridor, fall back on the guess.
    solution.cost = cost_at(program, program.guess);
    solution.converged = false;
    curve = make_curve(spline, program.guess);
  }
  if (!curve) return no_curve();
  return {std::move(curve), solution.cost, solution.lower_bound, solution.converged,
          solution.iterations};
}

/// Finds the curve that violates the limits least, so that the failure can name the limit at fault.
TrajectorySolution explain_violation(const Spline& spline, const Request& request) {
  Program program = make_program(spline, Objective::velocity, request.limits);
  soften_limits(program, request.limits, 1e3 * cost_at(program, program.guess));
  const auto curve = make_curve(spline, solve_penalized(program, 1e-6));
  if (!curve) return no_curve();
  return limit_failure(worst_violation(*curve, request.limits), "in the given durations");
}

}  // namespace

TrajectorySolution failed(std::string reason) { return {.failure = std::move(reason)}; }

TrajectorySolution limit_failure(const LimitViolation& violation, const char* circumstances) {
  return failed(
      fmt::format("{} cannot be kept {}: the nearest trajectory found needs {:.4g} times "
                  "what it allows",
                  violation.limit->name, circumstances, violation.ratio));
}

TrajectorySolution solve_for_durations(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions& options = request.options;
  for (const int side : {0, 1}) {
    const MaxDuration longest =
        max_end_duration(corridor, request.ends[side], side, request.limits, options);
    const double seconds = corridor.durations[side * (bubble_count(corridor) - 1)];
    if (seconds > longest.seconds) return failed(longest.reason);
  }
  const Spline spline(corridor, order_of(options), continuity_of(options), request.ends);
  if (spline.free_points() < 0) return no_curve();

  TrajectorySolution solution = solve_within(spline, request.limits, options);
  const double lower_bound = solution.lower_bound;
  // Rounding the control points can break a limit that the spline kept, especially at large
  // coordinates. If so, solve again with tighter limits.
  for (double margin = 1e-6; solution.trajectory; margin *= 10) {
    const double ratio = worst_violation(*solution.trajectory, request.limits).ratio;
    if (ratio <= max_ratio) break;
    if (ratio > 1.01 || margin > 0.02) return explain_violation(spline, request);
    solution = solve_within(spline, tightened(request.limits, margin), options);
    solution.lower_bound = lower_bound;
    solution.converged = solution.cost - lower_bound <= options.tolerance * solution.cost;
  }
  return solution;
}

}  // namespace bubblecover::detail
