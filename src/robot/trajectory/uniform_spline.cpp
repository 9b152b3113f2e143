#include "bubblecover/robot/trajectory/uniform_spline.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/trajectory/detail/bezier.hpp"

namespace bubblecover::timing {
namespace {

// In a shorter segment, the rounding of the control points would show in the acceleration.
constexpr double least_seconds = 1e-4;
// Users who evaluate the curve round differently.
constexpr double rounding_allowance = 1 + 1e-7;

using Weights = std::vector<double>;

Weights mixed(const Weights& a, const Weights& b, double share_of_b) {
  Weights result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = std::lerp(a[i], b[i], share_of_b);
  return result;
}

// By de Boor's algorithm, Bezier point `index` is the blossom at `index` ones and zeros otherwise.
Weights bezier_point(int degree, int index) {
  std::vector<Weights> points(degree + 1, Weights(degree + 1));
  for (int i = 0; i <= degree; ++i) points[i][i] = 1;
  for (int level = 1; level <= degree; ++level) {
    const double argument = level <= index ? 1 : 0;
    for (int i = degree; i >= level; --i)
      points[i] = mixed(points[i - 1], points[i], (argument + degree - i) / (degree + 1 - level));
  }
  return points.back();
}

}  // namespace

UniformSpline::UniformSpline(int degree, int order) : degree_(degree), order_(order) {
  for (int index = 0; index <= degree; ++index) weights_.push_back(bezier_point(degree, index));
  for (int raised = degree + 1; raised <= order; ++raised) {
    weights_.push_back(weights_.back());
    for (int i = raised - 1; i > 0; --i)
      weights_[i] = mixed(weights_[i], weights_[i - 1], static_cast<double>(i) / raised);
  }
}

Trajectory UniformSpline::through(std::span<const double> poses, int joints) const {
  const int last = static_cast<int>(poses.size()) / joints - 1;
  const auto pose = [&](int index) {
    return poses.subspan(static_cast<std::size_t>(std::clamp(index, 0, last)) * joints, joints);
  };
  Trajectory spline{joints, order_, std::vector<double>(last + degree_ - 1, 1), {}};
  spline.control_points.resize(spline.segments() * (order_ + 1) * joints);
  double* point = spline.control_points.data();
  for (int segment = 0; segment < std::ssize(spline.durations); ++segment) {
    // Summing offsets from one of the poses keeps both ends, and a resting joint, exact.
    const auto base = pose(segment + 1 - degree_ / 2);
    for (int k = 0; k <= order_; ++k, point += joints) {
      if (k == 0 && segment > 0) {
        std::copy_n(point - joints, joints, point);
        continue;
      }
      for (int i = 0; i <= degree_; ++i) {
        const auto other = pose(segment + 1 - degree_ + i);
        for (int joint = 0; joint < joints; ++joint)
          point[joint] += weights_[k][i] * (other[joint] - base[joint]);
      }
      for (int joint = 0; joint < joints; ++joint) point[joint] += base[joint];
    }
  }
  return spline;
}

void scale_to_limits(Trajectory& trajectory, const RateLimits& limits) {
  const auto joints = static_cast<std::size_t>(trajectory.dimension);
  std::vector<double> rates;
  const auto next_derivative_over = [&](const RateLimit& limit) {
    detail::differentiate(rates, trajectory.dimension, 1);
    double ratio = 0;
    for (std::size_t i = 0; i < rates.size(); i += joints)
      ratio = std::max(ratio, limit.ratio(std::span(rates).subspan(i, joints)));
    return ratio;
  };
  double seconds = least_seconds;
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    rates.assign(trajectory.segment(segment).begin(), trajectory.segment(segment).end());
    seconds = std::max(seconds, next_derivative_over(limits.velocity));
    seconds = std::max(seconds, std::sqrt(next_derivative_over(limits.acceleration)));
  }
  std::ranges::fill(trajectory.durations, seconds * rounding_allowance);
}

}  // namespace bubblecover::timing
