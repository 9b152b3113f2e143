#include "bubblecover/trajectory/detail/relaxation.hpp"

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/trajectory/detail/iterate.hpp"

namespace bubblecover::detail {
namespace {

constexpr int most_steps = 60;

double penalized_cost_at(const Program& program, const std::vector<double>& points) {
  double cost = cost_at(program, points);
  if (program.compliances.empty()) return cost;
  const std::vector<double> values = program.balls.values(points);
  for (int ball = 0; ball < program.balls.size(); ++ball) {
    const double excess =
        norm(&values[ball * program.dimension], program.dimension) - program.radii[ball];
    const double compliance = program.compliances[ball];
    if (excess > 0 && compliance > 0) cost += excess * excess / (2 * compliance);
  }
  return cost;
}

template <int Dim>
Relaxation relax_in(const Program& program, double tolerance) {
  Relaxation result{program.guess, penalized_cost_at(program, program.guess), {}};
  const double target = 0.1 * result.cost / program.balls.size();
  Iterate<Dim, ConeKind::soft_ball> iterate(program, program.guess, target, 1);
  bool closed = false;
  for (int step = 0; step < most_steps && !closed; ++step) {
    InterruptScope::poll(4);
    if (!iterate.step()) break;
    closed = iterate.gap() <= tolerance * iterate.cost();
  }
  iterate.read_forces(result.forces);
  // Rounded points leave large net forces in the stiff directions, which would spoil a gradient.
  if (closed) iterate.refine(result.forces);
  result.points = iterate.points();
  result.cost = penalized_cost_at(program, result.points);
  return result;
}

}  // namespace

Relaxation relax(const Program& program, double tolerance) {
  if (program.points() == 0) {
    // A lone segment at rest at both ends, whose duration is not in question.
    return {{}, cost_at(program, {}), {{}, std::vector<double>(program.costs.offsets.size())}};
  }
  if (program.dimension == 2) return relax_in<2>(program, tolerance);
  if (program.dimension == 3) return relax_in<3>(program, tolerance);
  return relax_in<any_dimension>(program, tolerance);
}

}  // namespace bubblecover::detail
