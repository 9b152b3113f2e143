#include "bubblecover/trajectory/detail/speed_profile.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/trajectory/detail/vector.hpp"

namespace bubblecover::detail {
namespace {

/// The index of the interval of `xs` that holds `x`, and the share of it that lies before `x`.
std::pair<std::size_t, double> locate(const std::vector<double>& xs, double x) {
  const std::size_t index = std::upper_bound(xs.begin() + 1, xs.end() - 1, x) - xs.begin() - 1;
  const double width = xs[index + 1] - xs[index];
  return {index, width > 0 ? std::clamp((x - xs[index]) / width, 0.0, 1.0) : 0};
}

/// The corners, and places between them whose spacing grows with the distance from a corner.
std::vector<double> sample_distances(const Route& route, double spacing) {
  std::vector<double> distances{0};
  for (std::size_t corner = 1; corner < route.distances.size(); ++corner) {
    const double from = route.distances[corner - 1];
    const double to = route.distances[corner];
    const double least = std::max(spacing, 1e-4 * (to - from));
    for (double at = from;;) {
      const double step = least + 0.3 * std::min(at - from, to - at);
      if (at + 1.5 * step >= to || !(at + step > at)) break;
      distances.push_back(at += step);
    }
    distances.push_back(to);
  }
  return distances;
}

/// The curvature of each place, from the places a `window` before and after it.
std::vector<double> curvatures_at(const Route& route, const std::vector<double>& distances,
                                  double longest_window) {
  const int n = route.dimension;
  std::vector<double> points(3 * n);
  std::vector<double> curvatures;
  for (const double at : distances) {
    const double window = std::min(
        {interpolate(route.distances, route.room, at), longest_window, route.length() / 2});
    const double middle = std::clamp(at, window, route.length() - window);
    for (int k = 0; k < 3; ++k) route.write_position(middle + (k - 1) * window, &points[k * n]);
    for (int i = 0; i < n; ++i) points[i] += points[2 * n + i] - 2 * points[n + i];
    curvatures.push_back(norm(points.data(), n) / (window * window));
  }
  return curvatures;
}

}  // namespace

void Route::write_position(double distance, double* position) const {
  const auto [index, share] = locate(distances, distance);
  const double* from = &corners[index * dimension];
  for (int i = 0; i < dimension; ++i) {
    position[i] = from[i] + share * (from[dimension + i] - from[i]);
  }
}

double interpolate(const std::vector<double>& xs, const std::vector<double>& ys, double x) {
  const auto [index, share] = locate(xs, x);
  return ys[index] + share * (ys[index + 1] - ys[index]);
}

SpeedProfile speed_profile(const Route& route, const TrapezoidProfile& bounds, double initial_speed,
                           double final_speed) {
  const double acceleration = bounds.acceleration;
  const double turning_radius = bounds.speed * bounds.ramp_seconds();
  SpeedProfile profile;
  profile.distances = sample_distances(route, std::min(turning_radius, route.length()) / 12);
  const std::vector<double>& at = profile.distances;
  const std::vector<double> curvatures = curvatures_at(route, at, 0.6 * turning_radius);
  const std::size_t last = at.size() - 1;

  std::vector<double> squares(at.size());
  squares[0] = initial_speed * initial_speed;
  for (std::size_t i = 1; i <= last; ++i) {
    squares[i] = std::min(acceleration / std::max(curvatures[i], 1 / turning_radius),
                          squares[i - 1] + 2 * acceleration * (at[i] - at[i - 1]));
  }
  squares[last] = final_speed * final_speed;
  for (std::size_t i = last - 1; i > 0; --i) {
    squares[i] = std::min(squares[i], squares[i + 1] + 2 * acceleration * (at[i + 1] - at[i]));
  }

  profile.times.push_back(0);
  for (std::size_t i = 0; i < last; ++i) {
    const double length = at[i + 1] - at[i];
    const double speed = (std::sqrt(squares[i]) + std::sqrt(squares[i + 1])) / 2;
    const double turn_rate = speed * std::min(curvatures[i], curvatures[i + 1]);
    profile.times.push_back(profile.times.back() + length / speed);
    profile.turn_rates.push_back(turn_rate);
    profile.effort.push_back(std::min(
        1.0,
        (std::abs(squares[i + 1] - squares[i]) / (2 * length) + speed * turn_rate) / acceleration));
  }
  return profile;
}

}  // namespace bubblecover::detail
