#include "bubblecover/trajectory/detail/limits.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <fmt/format.h>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/vector.hpp"

namespace bubblecover::detail {
namespace {

/// A ball of accelerations centred at (0, 0, height). In 2D, its cross-section at z = 0.
Limit ball_on_z_axis(std::string name, double height, double radius, int dimension) {
  if (dimension == 3) return {std::move(name), 2, {0, 0, height}, radius};
  if (dimension == 2) {
    return {std::move(name), 2, {0, 0}, std::sqrt((radius - height) * (radius + height))};
  }
  throw std::invalid_argument(
      fmt::format("{} needs 2 or 3 dimensions, but there are {}", name, dimension));
}

}  // namespace

double Limit::inner_radius() const {
  return radius - norm(center.data(), static_cast<int>(center.size()));
}

double Limit::ratio(const double* value) const {
  // The positive root of |value - ratio * center| = ratio * radius.
  const int n = static_cast<int>(center.size());
  const double depth = radius * radius - dot(center.data(), center.data(), n);
  const double along = dot(value, center.data(), n);
  return (std::sqrt(along * along + depth * dot(value, value, n)) - along) / depth;
}

Limits limits_of(const TrajectoryOptions& options, int dimension) {
  Limits limits;
  const std::vector<double> rest(dimension);
  if (const auto most = options.max_velocity) {
    limits.push_back({fmt::format("max_velocity ({} m/s)", *most), 1, rest, *most});
  }
  if (const auto most = options.max_acceleration) {
    limits.push_back({fmt::format("max_acceleration ({} m/s^2)", *most), 2, rest, *most});
  }
  if (const auto most = options.max_thrust) {
    limits.push_back(
        ball_on_z_axis(fmt::format("max_thrust ({} m/s^2)", *most), -gravity, *most, dimension));
  }
  // Level flight never needs less thrust than hovering does.
  if (const auto least = options.min_thrust; least && dimension != 2) {
    // A lower bound on vertical thrust is a half-space. A large ball inside it, tangent to its
    // plane, approximates it.
    const double height = 10 * gravity;
    limits.push_back(ball_on_z_axis(fmt::format("min_thrust ({} m/s^2)", *least), height,
                                    height + gravity - *least, dimension));
  }
  if (const auto degrees = options.max_tilt_degrees) {
    // The allowed thrusts form a cone. This is the inscribed ball that touches it where the
    // vertical acceleration is zero.
    const double tilt = *degrees * std::numbers::pi / 180;
    const double height = gravity * portable::tan(tilt) * portable::tan(tilt);
    limits.push_back(ball_on_z_axis(fmt::format("max_tilt_degrees ({})", *degrees), height,
                                    (gravity + height) * portable::sin(tilt), dimension));
  }
  return limits;
}

double inner_limit(const Limits& limits, int derivative) {
  double least = INFINITY;
  for (const Limit& limit : limits) {
    if (limit.derivative == derivative) least = std::min(least, limit.inner_radius());
  }
  return least;
}

Limits tightened(Limits limits, double fraction) {
  for (Limit& limit : limits) limit.radius -= fraction * limit.inner_radius();
  return limits;
}

LimitViolation worst_violation(const Trajectory& trajectory, const Limits& limits) {
  LimitViolation worst;
  std::vector<double> points;
  for (const Limit& limit : limits) {
    double ratio = 0;
    for (std::size_t index = 0; index < trajectory.segments(); ++index) {
      points.assign(trajectory.segment(index).begin(), trajectory.segment(index).end());
      for (int d = 0; d < limit.derivative; ++d) {
        differentiate(points, trajectory.dimension, trajectory.durations[index]);
      }
      for (std::size_t i = 0; i < points.size(); i += trajectory.dimension) {
        ratio = std::max(ratio, limit.ratio(&points[i]));
      }
    }
    const double time_scale = limit.derivative == 1 ? ratio : std::sqrt(ratio);
    if (time_scale >= worst.time_scale) worst = {&limit, ratio, time_scale};
  }
  return worst;
}

void scale_to_limits(Trajectory& trajectory, const Limits& limits) {
  // The slack lets a new plan begin from any state of this one.
  const double scale = 1.003 * worst_violation(trajectory, limits).time_scale;
  if (!(scale > 0)) return;
  for (double& seconds : trajectory.durations) seconds *= scale;
}

}  // namespace bubblecover::detail
