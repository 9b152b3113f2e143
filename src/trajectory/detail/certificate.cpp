#include "bubblecover/trajectory/detail/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/trajectory/detail/least_squares.hpp"

namespace bubblecover::detail {
namespace {

constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

/// Writes a term's value and returns the size of its rounding error.
template <int Dim>
double evaluate_term(const Terms& terms, int term, const std::vector<double>& points,
                     double* value) {
  const int n = extent<Dim>(terms.dimension);
  const double* point = points.data() + terms.stencils[term].first_point * n;
  double magnitude = terms.magnitudes[term];
  std::copy_n(terms.offset(term), n, value);
  for (const double weight : terms.weights(term)) {
    for (int i = 0; i < n; ++i) {
      value[i] += weight * point[i];
      magnitude += std::abs(weight * point[i]);
    }
    point += n;
  }
  return rounding * magnitude;
}

// The dual bound for a sum of norms. For any multiplier u of a term v, |v| >= u.v if |u| <= 1, and
// 0 >= u.v - radius |u| if v is inside its ball. The sum of the right-hand sides is affine in the
// points, with the dual residual as its slope, so it is easy to minimise within their norm bounds.
// Dividing by the largest |u| of a cost term ensures |u| <= 1.
template <int Dim>
Certificate certify_norms(const Program& program, const std::vector<double>& points,
                          const Multipliers& multipliers) {
  const int n = extent<Dim>(program.dimension);
  auto value = zeros<double, Dim>(n);
  std::vector<double> residual(points.size());
  double cost = 0;
  double bound = 0;
  double largest_norm = 1;
  for (int term = 0; term < program.costs.size(); ++term) {
    const double error = evaluate_term<Dim>(program.costs, term, points, value.data());
    const double* multiplier = &multipliers.costs[term * n];
    const double multiplier_norm = norm(multiplier, n);
    program.costs.scatter<Dim>(term, multiplier, residual);
    bound += dot(multiplier, value.data(), n) - multiplier_norm * error;
    largest_norm = std::max(largest_norm, multiplier_norm);
    cost += norm(value.data(), n);
  }
  for (int term = 0; term < program.balls.size(); ++term) {
    const double error = evaluate_term<Dim>(program.balls, term, points, value.data());
    const double* multiplier = &multipliers.balls[term * n];
    program.balls.scatter<Dim>(term, multiplier, residual);
    bound += dot(multiplier, value.data(), n) - norm(multiplier, n) * (program.radii[term] + error);
  }
  for (int point = 0; point < program.points(); ++point) {
    const double* multiplier = &residual[point * n];
    bound -=
        dot(multiplier, &points[point * n], n) + norm(multiplier, n) * program.norm_bounds[point];
  }
  return {cost, bound / largest_norm};
}

// The dual bound for a sum of squares. Adding weight * (|v|^2 - radius^2) for each ball raises no
// feasible cost, and leaves an unconstrained least-squares problem, whose minimum is the bound.
// Going by the dual residual would give a poor one: in directions of high curvature, the residual
// cancels to only a few digits.
template <int Dim>
Certificate certify_squares(const Program& program, const std::vector<double>& points,
                            const Multipliers& multipliers) {
  const int n = extent<Dim>(program.dimension);
  auto value = zeros<double, Dim>(n);
  LeastSquares squares(program);
  double cost = 0;
  double to_subtract = 0;
  const auto add_ball = [&](int term) {
    const double error = evaluate_term<Dim>(program.balls, term, points, value.data());
    const double radius = program.radii[term];
    const double weight = norm(&multipliers.balls[term * n], n) / (2 * radius);
    squares.add(program.balls, term, value.data(), weight);
    to_subtract += weight * (radius + error) * (radius + error);
  };
  const auto add_cost = [&](int term) {
    const double error = evaluate_term<Dim>(program.costs, term, points, value.data());
    const double square = dot(value.data(), value.data(), n);
    cost += square;
    to_subtract += 2 * std::sqrt(square) * error;
    squares.add(program.costs, term, value.data(), 1);
  };
  for_each_term(program, add_ball, add_cost);
  return {cost, squares.minimum() - to_subtract};
}

}  // namespace

bool cost_is_zero(const Program& program, const std::vector<double>& points) {
  if (!program.cost_may_be_zero) return false;
  std::vector<double> value(program.dimension);
  double cost = 0;
  double noise = 0;
  for (int term = 0; term < program.costs.size(); ++term) {
    const double error = evaluate_term<any_dimension>(program.costs, term, points, value.data());
    cost += dot(value.data(), value.data(), program.dimension);
    noise += error * error;
  }
  return cost <= noise;
}

template <int Dim>
Certificate certify(const Program& program, const std::vector<double>& points,
                    const Multipliers& multipliers) {
  Certificate result = program.squared ? certify_squares<Dim>(program, points, multipliers)
                                       : certify_norms<Dim>(program, points, multipliers);
  // Costs are never negative. This also replaces the NaN of a failed solve by a valid bound.
  result.lower_bound = result.lower_bound > 0 ? result.lower_bound : 0;
  return result;
}

template Certificate certify<2>(const Program&, const std::vector<double>&, const Multipliers&);
template Certificate certify<3>(const Program&, const std::vector<double>&, const Multipliers&);
template Certificate certify<any_dimension>(const Program&, const std::vector<double>&,
                                            const Multipliers&);

}  // namespace bubblecover::detail
