#include "bubblecover/trajectory/detail/fixed_durations.hpp"

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/curve.hpp"
#include "bubblecover/trajectory/detail/cutting_planes.hpp"
#include "bubblecover/trajectory/detail/interior_point.hpp"
#include "bubblecover/trajectory/detail/program.hpp"
#include "bubblecover/trajectory/detail/relaxation.hpp"
#include "bubblecover/trajectory/detail/spline.hpp"

namespace bubblecover::detail {
namespace {

TrajectorySolution no_curve() {
  return failed("no curve of this order and continuity fits the bubbles; raise optimize.order");
}

ProgramSolution solve(const Program& program, const TrajectoryOptions& options, bool recenter) {
  const auto interior = find_interior(program, recenter);
  // Without an interior only the guess is left to try, and make_curve() is its judge.
  auto points = interior.value_or(program.guess);
  const double cost = cost_at(program, points);
  if (program.points() == 0) return {std::move(points), cost, cost, true};
  if (interior && costs_nothing(program, points)) return {std::move(points), cost, 0, true};
  ProgramSolution start{std::move(points), cost};
  if (!interior) return start;
  return options.solver == Solver::clp ? solve_cutting_planes(program, start, options)
                                       : solve_interior_point(program, start, options);
}

/// The result stays in the corridor, but need not keep the limits.
TrajectorySolution solve_within(const Spline& spline, const Limits& limits,
                                const TrajectoryOptions& options, const std::vector<double>& hint) {
  Program program = make_program(spline, options.objective, limits);
  if (!hint.empty()) program.guess = hint;
  ProgramSolution solution = solve(program, options, !hint.empty());
  auto curve = make_curve(spline, solution.points);
  if (!curve) {
    // Should rounding have led the solver out of the corridor, the guess is safe.
    solution.cost = cost_at(program, program.guess);
    solution.converged = false;
    curve = make_curve(spline, program.guess);
  }
  if (!curve) return no_curve();
  return {std::move(curve), solution.cost, solution.lower_bound, solution.converged,
          solution.iterations};
}

/// Asks for the curve that breaks the limits least, to see which of them is in the way.
TrajectorySolution explain_overload(const Spline& spline, const Request& request) {
  Program program = make_program(spline, Objective::velocity, request.limits);
  soften(program, request.limits, 1e3 * cost_at(program, program.guess));
  const auto curve = make_curve(spline, relax(program, 1e-6).points);
  if (!curve) return no_curve();
  return overloaded(strain_of(*curve, request.limits), "in the given durations");
}

}  // namespace

TrajectorySolution failed(std::string reason) { return {.failure = std::move(reason)}; }

TrajectorySolution overloaded(const Strain& strain, const char* circumstances) {
  return failed(
      fmt::format("{} cannot be kept {}: the nearest trajectory found needs {:.4g} times "
                  "what it allows",
                  strain.limit->name, circumstances, strain.load));
}

TrajectorySolution solve_for_durations(const Corridor& corridor, const Request& request,
                                       const std::vector<double>& hint) {
  const TrajectoryOptions& options = request.options;
  for (const int side : {0, 1}) {
    const Ceiling ceiling = ceiling_of(corridor, request.ends[side], side, request.limits, options);
    const double seconds = corridor.durations[side * (bubble_count(corridor) - 1)];
    if (seconds > ceiling.seconds) return failed(ceiling.reason);
  }
  const Spline spline(corridor, order_of(options), continuity_of(options), request.ends);
  if (spline.free_points() < 0) return no_curve();

  TrajectorySolution solution = solve_within(spline, request.limits, options, hint);
  const double lower_bound = solution.lower_bound;
  // Rounding the control points can break a limit that the spline kept, most of all far from 0.
  for (double margin = 1e-6; solution.trajectory; margin *= 10) {
    const double load = strain_of(*solution.trajectory, request.limits).load;
    if (load <= full_load) break;
    if (load > 1.01 || margin > 0.02) return explain_overload(spline, request);
    solution = solve_within(spline, tightened(request.limits, margin), options, hint);
    solution.lower_bound = lower_bound;
    solution.converged = solution.cost - lower_bound <= options.tolerance * solution.cost;
  }
  return solution;
}

}  // namespace bubblecover::detail
