#include "bubblecover/robot/trajectory/objective.hpp"

#include <cmath>
#include <numeric>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::timing {
namespace {

// The integrals of the products of two Bernstein polynomials of one degree.
std::vector<double> gram_matrix(int degree) {
  std::vector<double> gram;
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; j <= degree; ++j) {
      gram.push_back(detail::binomial(degree, i) * detail::binomial(degree, j) /
                     (detail::binomial(2 * degree, i + j) * (2 * degree + 1)));
    }
  }
  return gram;
}

}  // namespace

double value_of(Objective objective, const Trajectory& trajectory) {
  const int derivative = detail::derivative_of(objective);
  const int count = trajectory.order + 1 - derivative;
  const std::vector<double> gram = gram_matrix(count - 1);
  std::vector<double> points;
  const auto product = [&](std::ptrdiff_t i, std::ptrdiff_t j) {
    const auto first = points.begin() + i * trajectory.dimension;
    return std::inner_product(first, first + trajectory.dimension,
                              points.begin() + j * trajectory.dimension, 0.0);
  };
  double sum = 0;
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    const double seconds = trajectory.durations[segment];
    points.assign(trajectory.segment(segment).begin(), trajectory.segment(segment).end());
    for (int d = 0; d < derivative; ++d)
      detail::differentiate(points, trajectory.dimension, seconds);
    for (int i = 0; i < count; ++i) {
      if (objective == Objective::length) {
        sum += seconds * std::sqrt(product(i, i)) / count;
        continue;
      }
      for (int j = 0; j < count; ++j) sum += seconds * gram[i * count + j] * product(i, j);
    }
  }
  return sum;
}

}  // namespace bubblecover::timing
