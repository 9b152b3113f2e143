#include "bubblecover/trajectory/detail/cost.hpp"

#include <algorithm>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/hermite_spline.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {
namespace {

double cost_of(const Trajectory& trajectory, Objective objective) {
  const int n = trajectory.dimension;
  const int derivative = derivative_of(objective);
  const int count = trajectory.order + 1 - derivative;
  const SegmentWeights root = gram_cholesky(count - 1);
  std::vector<double> points;
  std::vector<double> term(n);
  double cost = 0;
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    const double seconds = trajectory.durations[index];
    points.assign(trajectory.segment(index).begin(), trajectory.segment(index).end());
    if (objective == Objective::length) {
      for (int k = 0; k < count; ++k) cost += distance(&points[k * n], &points[(k + 1) * n], n);
      continue;
    }
    for (int d = 0; d < derivative; ++d) differentiate(points, n, seconds);
    for (int k = 0; k < count; ++k) {
      weighted_sum<any_dimension>(root[k], points.data(), count, n, term.data());
      cost += seconds * dot(term.data(), term.data(), n);
    }
  }
  return cost;
}

/// The least cost of any curve with the same ends and total duration, or else 0.
double unconstrained_cost(const Trajectory& trajectory, Objective objective, int continuity) {
  const int states = derivative_of(objective);
  if (continuity + 1 < states) return 0;
  // The optimum is the one polynomial that the states at the ends determine.
  HermiteSpline free{trajectory.dimension, states, {duration(trajectory)}, {}};
  for (const double time : {0.0, free.durations[0]}) {
    for (int derivative = 0; derivative < states; ++derivative) {
      const std::vector<double> value = evaluate(trajectory, time, derivative);
      free.junctions.insert(free.junctions.end(), value.begin(), value.end());
    }
  }
  return cost_of(to_trajectory(free, free.order()), objective);
}

}  // namespace

TrajectorySolution solution_of(Trajectory curve, const TrajectoryOptions& options) {
  const double cost = cost_of(curve, options.objective);
  const double bound = unconstrained_cost(curve, options.objective, continuity_of(options));
  return {std::move(curve), cost, std::min(cost, bound), true};
}

}  // namespace bubblecover::detail
