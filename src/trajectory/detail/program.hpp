#pragma once

#include <span>
#include <vector>

#include "bubblecover/trajectory/detail/limits.hpp"
#include "bubblecover/trajectory/detail/vector.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover::detail {

class Spline;

/// Vector-valued affine functions of the unknown points. Each term is an offset plus a weighted sum
/// of a few consecutive points.
struct Terms {
  struct Stencil {
    int first_point;
    int points;
    int first_weight;
  };

  int dimension = 0;
  std::vector<Stencil> stencils;
  std::vector<double> all_weights;
  /// Laid out as [term][dimension].
  std::vector<double> offsets;
  /// For each term, the sum of the absolute values that went into its offset, to bound its rounding
  /// error.
  std::vector<double> magnitudes;

  int size() const { return static_cast<int>(stencils.size()); }
  const double* offset(int term) const { return &offsets[term * dimension]; }
  std::span<const double> weights(int term) const {
    return std::span(all_weights).subspan(stencils[term].first_weight, stencils[term].points);
  }

  /// Writes the weighted sum of `points`, without the offset.
  template <int Dim = any_dimension>
  void gather(int term, const std::vector<double>& points, double* sum) const {
    const int n = extent<Dim>(dimension);
    const double* point = points.data() + stencils[term].first_point * n;
    double* __restrict out = sum;
    for (int i = 0; i < n; ++i) out[i] = 0;
    for (const double weight : weights(term)) {
      for (int i = 0; i < n; ++i) out[i] += weight * point[i];
      point += n;
    }
  }

  /// The transpose of gather(): adds `multiplier`, times each point's weight, to that point's
  /// total.
  template <int Dim = any_dimension>
  void scatter(int term, const double* __restrict multiplier, std::vector<double>& totals) const {
    const int n = extent<Dim>(dimension);
    double* total = totals.data() + stencils[term].first_point * n;
    for (const double weight : weights(term)) {
      for (int i = 0; i < n; ++i) total[i] += weight * multiplier[i];
      total += n;
    }
  }

  /// Every term at `points`, as [term][dimension].
  std::vector<double> values(const std::vector<double>& points) const;
};

/// Minimise the sum of the norms of `costs`, or of their squares, over points that keep each of
/// `balls` within its radius. The points are a spline's free ones, measured from their origins.
struct Program {
  int dimension = 0;
  /// For each point, an upper bound on its norm over the feasible set.
  std::vector<double> norm_bounds;
  /// The initial points. They are strictly inside the bubbles if order >= 2 * continuity + 1.
  std::vector<double> guess;
  Terms balls;
  std::vector<double> radii;
  /// The control point that a ball constrains. For a derivative above 0, also the index of the
  /// limit.
  struct Source {
    int segment;
    int point;
    int derivative;
    int limit;
  };
  std::vector<Source> sources;
  /// Empty if all balls are hard constraints. Otherwise one per ball: exceeding the radius by e
  /// costs e^2 / (2 * inverse_penalty), and 0 keeps the ball hard.
  std::vector<double> inverse_penalties;
  Terms costs;
  bool squared = false;
  /// True if a derivative below the objective's may jump. A curve can then move at no cost.
  bool cost_may_be_zero = false;

  int points() const { return static_cast<int>(norm_bounds.size()); }
  std::size_t unknowns() const { return norm_bounds.size() * dimension; }
};

/// Visits the balls and the costs by ascending first point, so that rotations stay within the band.
template <typename VisitBall, typename VisitCost>
void for_each_term(const Program& program, const VisitBall& visit_ball,
                   const VisitCost& visit_cost) {
  const Terms& costs = program.costs;
  int cost = 0;
  for (int ball = 0; ball < program.balls.size(); ++ball) {
    const int point = program.balls.stencils[ball].first_point;
    while (cost < costs.size() && costs.stencils[cost].first_point <= point) visit_cost(cost++);
    visit_ball(ball);
  }
  while (cost < costs.size()) visit_cost(cost++);
}

/// The derivative that the objective measures.
int derivative_of(Objective objective);

/// Control points that depend on no free point get no ball; the caller checks those.
Program make_program(const Spline& spline, Objective objective, const Limits& limits);

/// Turns the limits' balls into quadratic penalties. Exceeding one by its inner radius costs
/// `penalty`.
void soften_limits(Program& program, const Limits& limits, double penalty);

double cost_at(const Program& program, const std::vector<double>& points);

}  // namespace bubblecover::detail
