#include "bubblecover/trajectory/detail/interior_point.hpp"

#include <algorithm>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/trajectory/detail/iterate.hpp"

namespace bubblecover::detail {
namespace {

/// How many times larger the balls would have to be to hold the guess.
double widening_needed(const Program& program) {
  const std::vector<double> values = program.balls.values(program.guess);
  double widening = 0;
  for (int term = 0; term < program.balls.size(); ++term) {
    const double length = norm(&values[term * program.dimension], program.dimension);
    widening = std::max(widening, length / program.radii[term]);
  }
  return widening;
}

/// Finds a strictly feasible point by starting with widened balls and shrinking them to their
/// radii. The costs are removed, so a positive lower bound proves that the program is infeasible.
template <int Dim>
std::optional<std::vector<double>> phase_one(Program program, double widening) {
  program.costs = {};
  program.squared = false;
  Iterate<Dim> iterate(program, program.guess, 1, widening);
  Multipliers multipliers;
  for (int iteration = 0; iteration < 200 && iterate.step(); ++iteration) {
    if (!iterate.widened()) return iterate.points();
    iterate.read_multipliers(multipliers);
    if (certify<Dim>(program, iterate.points(), multipliers).lower_bound > 0) break;
  }
  return std::nullopt;
}

/// Certifies the iterate and merges it into `best`. For a sum of norms, it refines the multipliers
/// and tries again while the gap stays open.
template <int Dim>
void update_best(const Program& program, Iterate<Dim>& iterate, double tolerance,
                 Multipliers& multipliers, ProgramSolution& best) {
  iterate.read_multipliers(multipliers);
  for (int round = 0; round < (program.squared ? 1 : 4) && !best.converged; ++round) {
    if (round > 0) iterate.refine(multipliers);
    best.improve(iterate.points(), certify<Dim>(program, iterate.points(), multipliers), tolerance);
  }
}

/// Stops early at the iteration limit, or when rounding prevents progress.
template <int Dim>
void step_until_converged(const Program& program, Iterate<Dim>& iterate,
                          const TrajectoryOptions& options, ProgramSolution& best) {
  Multipliers multipliers;
  int attempts_left = 4;
  while (attempts_left > 0 && !best.converged && best.iterations < options.max_iterations) {
    InterruptScope::poll(4);
    const bool moved = iterate.step();
    ++best.iterations;
    if (cost_is_zero(program, iterate.points())) {
      best = {iterate.points(), iterate.cost(), 0, true, best.iterations};
    } else if (!moved || best.iterations == options.max_iterations ||
               iterate.gap() <= options.tolerance * iterate.cost()) {
      // The iterate's own gap assumes exact arithmetic, so it only decides when to compute a
      // certificate.
      update_best(program, iterate, options.tolerance, multipliers, best);
      attempts_left = moved ? attempts_left - 1 : 0;
    }
  }
}

template <int Dim>
ProgramSolution minimize(const Program& program, const ProgramSolution& start,
                         const TrajectoryOptions& options) {
  ProgramSolution best = start;
  // The initial gap per cone. The stop-and-go guess is close to optimal in length, but far from it
  // in snap.
  const double target = (program.squared ? 1e-2 : 0.3) * start.cost / program.balls.size();
  for (const bool rotations : {false, true}) {
    Iterate<Dim> iterate(program, start.points, target, 1);
    if (rotations) iterate.use_rotations();
    step_until_converged(program, iterate, options, best);
    if (best.converged) break;
  }
  return best;
}

}  // namespace

std::optional<std::vector<double>> find_interior(const Program& program) {
  const double needed = widening_needed(program);
  if (needed < 1 - 1e-12) return program.guess;
  const double widening = 2 * std::max(1.0, needed);
  if (program.dimension == 2) return phase_one<2>(program, widening);
  if (program.dimension == 3) return phase_one<3>(program, widening);
  return phase_one<any_dimension>(program, widening);
}

ProgramSolution solve_interior_point(const Program& program, const ProgramSolution& start,
                                     const TrajectoryOptions& options) {
  if (program.dimension == 2) return minimize<2>(program, start, options);
  if (program.dimension == 3) return minimize<3>(program, start, options);
  return minimize<any_dimension>(program, start, options);
}

}  // namespace bubblecover::detail
