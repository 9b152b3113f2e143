#pragma once

#include <vector>

/// Timing along a polyline. It needs no bubbles.
namespace bubblecover::detail {

/// The cruise speed, and the acceleration up to it and in turns. Both are positive and finite.
struct TrapezoidProfile {
  double speed;
  double acceleration;

  double ramp_seconds() const { return speed / acceleration; }
};

/// A polyline with a value at each corner.
struct Route {
  int dimension = 0;
  /// Laid out as [corner][dimension].
  std::vector<double> corners{};
  /// Over about how long a stretch a turn there can be spread. Positive.
  std::vector<double> room{};
  /// The distance from the first corner, strictly ascending.
  std::vector<double> distances{};

  double length() const { return distances.back(); }
  /// `distance` is clamped to the route.
  void write_position(double distance, double* position) const;
};

/// The value at `x` of the function that is linear between the points (xs, ys), and constant beyond
/// them. `xs` ascends.
double interpolate(const std::vector<double>& xs, const std::vector<double>& ys, double x);

/// A motion along a route, in samples.
struct SpeedProfile {
  std::vector<double> distances;
  std::vector<double> times;
  /// The rate at which the velocity changes, as a share of the trapezoid's acceleration, and over
  /// the speed, which in a turn is the turn rate.
  std::vector<double> effort;
  std::vector<double> turn_rates;
};

/// The fastest motion within `bounds`, by a forward and a backward pass over the curvature.
SpeedProfile speed_profile(const Route& route, const TrapezoidProfile& bounds, double initial_speed,
                           double final_speed);

}  // namespace bubblecover::detail
