#include "bubblecover/trajectory/detail/penalized.hpp"

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/trajectory/detail/iterate.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_steps = 60;

double penalized_cost_at(const Program& program, const std::vector<double>& points) {
  double cost = cost_at(program, points);
  if (program.inverse_penalties.empty()) return cost;
  const std::vector<double> values = program.balls.values(points);
  for (int ball = 0; ball < program.balls.size(); ++ball) {
    const double excess =
        norm(&values[ball * program.dimension], program.dimension) - program.radii[ball];
    const double inverse_penalty = program.inverse_penalties[ball];
    if (excess > 0 && inverse_penalty > 0) cost += excess * excess / (2 * inverse_penalty);
  }
  return cost;
}

template <int Dim>
std::vector<double> solve_penalized_in(const Program& program, double tolerance) {
  const double target = 0.1 * penalized_cost_at(program, program.guess) / program.balls.size();
  Iterate<Dim, ConeKind::soft_ball> iterate(program, program.guess, target, 1);
  for (int step = 0; step < max_steps; ++step) {
    InterruptScope::poll(4);
    if (!iterate.step() || iterate.gap() <= tolerance * iterate.cost()) break;
  }
  return iterate.points();
}

}  // namespace

std::vector<double> solve_penalized(const Program& program, double tolerance) {
  // The ends may fix every control point of a single segment.
  if (program.points() == 0) return {};
  if (program.dimension == 2) return solve_penalized_in<2>(program, tolerance);
  if (program.dimension == 3) return solve_penalized_in<3>(program, tolerance);
  return solve_penalized_in<any_dimension>(program, tolerance);
}

}  // namespace bubblecover::detail
