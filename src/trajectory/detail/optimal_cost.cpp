#include "bubblecover/trajectory/detail/optimal_cost.hpp"

#include <algorithm>

#include "bubblecover/trajectory/detail/curve.hpp"
#include "bubblecover/trajectory/detail/penalized.hpp"
#include "bubblecover/trajectory/detail/sensitivity.hpp"

namespace bubblecover::detail {
namespace {

/// The fraction by which the soft limits are tightened, so that a small violation of them still
/// keeps the true ones.
constexpr double soft_margin = 0.02;

}  // namespace

OptimalCost::OptimalCost(Corridor corridor, const Request& request)
    : corridor_(std::move(corridor)),
      request_(request),
      limits_(tightened(request.limits, soft_margin)) {}

ValueAndGradient OptimalCost::at(const std::vector<double>& durations) {
  const Objective objective = request_.options.objective;
  const Spline spline = spline_for(durations);
  Program program = make_program(spline, objective, limits_);
  soften_limits(program, limits_, penalty);
  PenalizedSolution solution = solve_penalized(program, 1e-4);
  points_ = std::move(solution.points);
  return {solution.cost,
          duration_gradient(spline, program, objective, points_, solution.multipliers)};
}

Trajectory OptimalCost::curve_at(const std::vector<double>& durations) {
  at(durations);
  const Spline spline = spline_for(durations);
  if (auto curve = make_curve(spline, points_)) return std::move(*curve);
  points_ = spline.stop_and_go();
  return make_curve(spline, points_).value();
}

Spline OptimalCost::spline_for(const std::vector<double>& durations) {
  corridor_.durations = durations;
  const int continuity = continuity_of(request_.options);
  // duration_gradient() needs at least this order, so a lower one uses the durations found for it.
  const int order = std::max(order_of(request_.options), 2 * continuity + 1);
  return {corridor_, order, continuity, request_.ends};
}

}  // namespace bubblecover::detail
