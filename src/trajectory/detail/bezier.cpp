#include "bubblecover/trajectory/detail/bezier.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bubblecover/trajectory/detail/vector.hpp"

namespace bubblecover::detail {
namespace {

/// The norm of a curve's derivative.
class Speed {
 public:
  Speed(std::span<const double> points, int dimension)
      : terms_(points.begin(), points.end()), dimension_(dimension) {
    differentiate(terms_, dimension, 1);
    degree_ = static_cast<int>(terms_.size()) / dimension - 1;
    for (int k = 0; k <= degree_; ++k) {
      const double factor = binomial(degree_, k);
      for (int i = 0; i < dimension; ++i) terms_[k * dimension + i] *= factor;
    }
  }

  /// Horner's rule in the Bernstein basis, which is linear in the degree.
  double operator()(double fraction) const {
    double sum = 0;
    for (int i = 0; i < dimension_; ++i) {
      double value = terms_[i];
      double power = 1;
      for (int k = 1; k <= degree_; ++k) {
        power *= fraction;
        value = value * (1 - fraction) + power * terms_[k * dimension_ + i];
      }
      sum += value * value;
    }
    return std::sqrt(sum);
  }

 private:
  std::vector<double> terms_;
  int dimension_;
  int degree_ = 0;
};

/// The 7-point Gauss-Lobatto rule. It samples the ends too, so it notices a cusp close to one.
double lobatto(const Speed& speed, double from, double to) {
  static const double root = 2 * std::sqrt(5.0 / 3) / 11;
  static const std::array nodes{std::sqrt(5.0 / 11 - root), std::sqrt(5.0 / 11 + root), 1.0};
  static const std::array weights{(124 + 7 * std::sqrt(15.0)) / 350,
                                  (124 - 7 * std::sqrt(15.0)) / 350, 1.0 / 21};
  const double middle = (from + to) / 2;
  const double half = (to - from) / 2;
  double sum = 256.0 / 525 * speed(middle);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    sum += weights[k] * (speed(middle - half * nodes[k]) + speed(middle + half * nodes[k]));
  }
  return half * sum;
}

/// Halves the interval until that changes `estimate` by less than `tolerance`.
double integrate(const Speed& speed, double from, double to, double estimate, double tolerance) {
  const double middle = (from + to) / 2;
  const double left = lobatto(speed, from, middle);
  const double right = lobatto(speed, middle, to);
  if (std::abs(left + right - estimate) > tolerance) {
    return integrate(speed, from, middle, left, tolerance) +
           integrate(speed, middle, to, right, tolerance);
  }
  return left + right;
}

}  // namespace

void differentiate(std::vector<double>& points, int dimension, double seconds) {
  const std::size_t size = points.size() - dimension;
  const std::size_t order = size / dimension;
  const double factor = static_cast<double>(order) / seconds;
  for (std::size_t i = 0; i < size; ++i) points[i] = factor * (points[i + dimension] - points[i]);
  points.resize(size);
}

void de_casteljau(std::span<double> points, int dimension, double fraction) {
  for (std::size_t size = points.size() - dimension; size > 0; size -= dimension) {
    for (std::size_t i = 0; i < size; ++i) {
      points[i] = std::lerp(points[i], points[i + dimension], fraction);
    }
  }
}

void keep_before(std::span<double> points, int dimension, double fraction) {
  for (std::size_t done = dimension; done < points.size(); done += dimension) {
    for (std::size_t i = points.size() - 1; i >= done; --i) {
      points[i] += (1 - fraction) * (points[i - dimension] - points[i]);
    }
  }
}

void keep_after(std::span<double> points, int dimension, double fraction) {
  for (std::size_t size = points.size() - dimension; size > 0; size -= dimension) {
    for (std::size_t i = 0; i < size; ++i)
      points[i] += fraction * (points[i + dimension] - points[i]);
  }
}

Trajectory elevated(Trajectory trajectory, int order) {
  const int n = trajectory.dimension;
  for (; trajectory.order < order; ++trajectory.order) {
    std::vector<double> higher;
    for (std::size_t index = 0; index < trajectory.segments(); ++index) {
      const auto points = trajectory.segment(index);
      higher.insert(higher.end(), points.begin(), points.begin() + n);
      for (int i = n; i < std::ssize(points); ++i) {
        const int k = i / n;
        higher.push_back(points[i] + k * (points[i - n] - points[i]) / (trajectory.order + 1));
      }
      higher.insert(higher.end(), points.end() - n, points.end());
    }
    trajectory.control_points = std::move(higher);
  }
  return trajectory;
}

double bezier_length(std::span<const double> points, int dimension) {
  if (std::ssize(points) == 2 * dimension) {
    return distance(points.data(), &points[dimension], dimension);
  }
  const Speed speed(points, dimension);
  const double estimate = lobatto(speed, 0, 1);
  // The longest edge keeps the tolerance positive even if the speed is zero at every sample.
  double longest_edge = 0;
  for (std::size_t i = dimension; i < points.size(); i += dimension) {
    longest_edge = std::max(longest_edge, distance(&points[i - dimension], &points[i], dimension));
  }
  return integrate(speed, 0, 1, estimate, 1e-11 * std::max(estimate, 1e-2 * longest_edge));
}

double binomial(int n, int k) {
  double value = 1;
  for (int i = 1; i <= k; ++i) value = value * (n - k + i) / i;
  return value;
}

}  // namespace bubblecover::detail
