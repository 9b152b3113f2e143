#pragma once

#include <array>
#include <vector>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/detail/ends.hpp"

namespace bubblecover::detail {

/// Linear combinations of a segment's order + 1 de Boor points, one per row.
using SegmentWeights = std::array<std::array<double, max_order + 1>, max_order + 1>;

/// The upper triangular U for which |U c|^2 is the integral over [0, 1] of the square of the
/// polynomial with Bernstein coefficients c: the Cholesky factor of their Gram matrix.
SegmentWeights gram_cholesky(int degree);

/// The curves of one order and continuity over a corridor's durations, in the B-spline basis. Any
/// de Boor points give a curve that is continuous in real time, so no equality constraints remain.
///
/// The first and last continuity + 1 points are pinned: the state at the start and the goal fixes
/// them. The rest are free. Each is stored as an offset from a nearby origin, to preserve
/// precision.
class Spline {
 public:
  /// Keeps a reference to `corridor`. Throws as find_waypoints() does. An end that moves needs an
  /// order of at least 2 * continuity + 1.
  Spline(const Corridor& corridor, int order, int continuity, const Ends& ends);

  const Corridor& corridor() const { return corridor_; }
  int order() const { return order_; }
  int pinned() const { return continuity_ + 1; }

  /// Negative if some points are pinned to both ends.
  int free_points() const { return points_ - 2 * pinned(); }

  /// The first of the de Boor points that shape `segment`.
  int first_point(int segment) const { return segment * (order_ - continuity_); }

  const double* origin(int point) const { return &origins_[point * corridor_.dimension()]; }

  /// A point inside the bubbles on both sides of `junction`. Junction 0 is the start.
  const double* waypoint(int junction) const {
    return &waypoints_[junction * corridor_.dimension()];
  }

  /// The free points of the curve that comes to rest at each waypoint. It does so only if order >=
  /// 2 * continuity + 1.
  std::vector<double> stop_and_go() const;

  /// Writes the order + 1 - `derivative` Bezier points of the segment's derivative, taken as if the
  /// segment lasted one second.
  void bezier_weights(int segment, int derivative, SegmentWeights& rows) const;

  /// Writes the sum over k of row[k] * (the segment's de Boor point k - `reference`). `points`
  /// holds the free ones.
  void combine_points(int segment, const SegmentWeights::value_type& row,
                      const std::vector<double>& points, const double* reference,
                      double* sum) const;

  /// For each free point, a distance from its origin that no curve in the corridor exceeds.
  std::vector<double> norm_bounds() const;

 private:
  using Knots = std::array<double, 2 * static_cast<std::size_t>(max_order)>;

  /// The 2 * order knots around a segment, shifted and scaled so that it spans [0, 1].
  Knots local_knots(int segment) const;

  /// Every de Boor point of the curve that comes to rest at each of `waypoints`.
  std::vector<double> resting_at(const std::vector<double>& waypoints) const;
  void write_resting_point(int point, const std::vector<double>& waypoints, double* position) const;

  const Corridor& corridor_;
  int order_;
  int continuity_;
  int points_;
  std::vector<double> waypoints_;
  std::vector<double> origins_;
};

}  // namespace bubblecover::detail
