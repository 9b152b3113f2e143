#include "bubblecover/trajectory/detail/spline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

using Row = SegmentWeights::value_type;

void combine(Row& row, double own_factor, const Row& other, double other_factor, int size) {
  for (int k = 0; k < size; ++k) row[k] = own_factor * row[k] + other_factor * other[k];
}

/// Inserts the knots 0 and 1 until each appears `degree` times, which turns de Boor points into
/// Bezier points. Row k starts as the blossom at knots k to k + degree - 1.
void insert_end_knots(const double* knots, int degree, int size, SegmentWeights& rows) {
  for (int round = 1; round < degree; ++round) {
    for (int k = 0; k + round < degree && knots[k + round - 1] < 0; ++k) {
      const double before = knots[k + round - 1];
      const double after = knots[k + degree];
      combine(rows[k], after / (after - before), rows[k + 1], -before / (after - before), size);
    }
  }
  for (int round = 1; round < degree; ++round) {
    for (int k = degree; k > round && knots[k + degree - round] > 1; --k) {
      const double after = knots[k + degree - round];
      combine(rows[k], 1 / after, rows[k - 1], (after - 1) / after, size);
    }
  }
}

/// Replaces the waypoints next to each end by that end, for as long as their bubbles hold it. In
/// its first microsecond from rest a curve may move only 1e-24 m, which is lost to rounding unless
/// it is measured from the end itself.
std::vector<double> moved_to_ends(const Corridor& corridor, std::vector<double> waypoints) {
  const int dimension = corridor.dimension();
  const int last = bubble_count(corridor) - 1;
  const auto& durations = corridor.durations;
  // Each end affects only the waypoints in its half of the total time.
  const double half = sum_of(durations) / 2;
  double time = 0;
  for (int bubble = 1; bubble <= last; ++bubble) {
    time += durations[bubble - 1];
    if (time > half || !nearly_holds(corridor, bubble, corridor.start.data())) break;
    std::copy_n(corridor.start.data(), dimension, &waypoints[bubble * dimension]);
  }
  time = 0;
  for (int bubble = last - 1; bubble >= 0; --bubble) {
    time += durations[bubble + 1];
    if (time > half || !nearly_holds(corridor, bubble, corridor.goal.data())) break;
    std::copy_n(corridor.goal.data(), dimension, &waypoints[(bubble + 1) * dimension]);
  }
  return waypoints;
}

}  // namespace

SegmentWeights gram_cholesky(int degree) {
  SegmentWeights root{};
  for (int i = 0; i <= degree; ++i) {
    for (int j = i; j <= degree; ++j) {
      double entry = binomial(degree, i) * binomial(degree, j) /
                     (binomial(2 * degree, i + j) * (2 * degree + 1));
      for (int k = 0; k < i; ++k) entry -= root[k][i] * root[k][j];
      root[i][j] = i == j ? std::sqrt(entry) : entry / root[i][i];
    }
  }
  return root;
}

Spline::Spline(const Corridor& corridor, int order, int continuity, const Ends& ends)
    : corridor_(corridor),
      order_(order),
      continuity_(continuity),
      points_(first_point(bubble_count(corridor)) + pinned()),
      waypoints_(find_waypoints(corridor)),
      origins_(resting_at(moved_to_ends(corridor, waypoints_))) {
  const int dimension = corridor.dimension();
  for (int k = 1; k < pinned(); ++k) {
    ends[0].add_control_point_offset(k, order, corridor.durations.front(),
                                     &origins_[k * dimension]);
    ends[1].add_control_point_offset(k, order, corridor.durations.back(),
                                     &origins_[(points_ - 1 - k) * dimension]);
  }
}

std::vector<double> Spline::stop_and_go() const {
  const std::vector<double> all = resting_at(waypoints_);
  const int skipped = pinned() * corridor_.dimension();
  std::vector<double> points(std::max(0, free_points()) * corridor_.dimension());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = all[skipped + i] - origins_[skipped + i];
  }
  return points;
}

std::vector<double> Spline::resting_at(const std::vector<double>& waypoints) const {
  const int dimension = corridor_.dimension();
  std::vector<double> positions(points_ * dimension);
  for (int point = 0; point < points_; ++point)
    write_resting_point(point, waypoints, &positions[point * dimension]);
  return positions;
}

void Spline::write_resting_point(int point, const std::vector<double>& waypoints,
                                 double* position) const {
  const int stride = order_ - continuity_;
  // The `pinned()` points from first_point(junction) on lie at that junction's waypoint. Those left
  // over lie on the line to the next one. At low orders the groups overlap, and a point goes to the
  // nearest junction.
  int junction = (point - std::max(0, pinned() - stride) / 2) / stride;
  double fraction = 0;
  if (point < pinned()) {
    junction = 0;
  } else if (point >= points_ - pinned()) {
    junction = bubble_count(corridor_);
  } else if (stride > pinned()) {
    fraction =
        std::max(0, point % stride - continuity_) / static_cast<double>(stride - continuity_);
  }
  const int dimension = corridor_.dimension();
  const double* from = &waypoints[junction * dimension];
  const double* to = fraction > 0 ? from + dimension : from;
  for (int i = 0; i < dimension; ++i) position[i] = from[i] + fraction * (to[i] - from[i]);
}

Spline::Knots Spline::local_knots(int segment) const {
  const auto& durations = corridor_.durations;
  const int stride = order_ - continuity_;
  Knots knots;
  double before = 0;
  double after = 1;
  for (int k = 0, away = 1; k < order_; ++k) {
    if (k == away * stride) {
      if (segment - away >= 0) before -= durations[segment - away] / durations[segment];
      if (segment + away < std::ssize(durations)) {
        after += durations[segment + away] / durations[segment];
      }
      ++away;
    }
    knots[order_ - 1 - k] = before;
    knots[order_ + k] = after;
  }
  return knots;
}

void Spline::bezier_weights(int segment, int derivative, SegmentWeights& rows) const {
  const Knots knots = local_knots(segment);
  const int size = order_ + 1;
  for (int row = 0; row < size; ++row) {
    for (int k = 0; k < size; ++k) rows[row][k] = row == k ? 1 : 0;
  }
  // Differentiating first matters: a short segment's Bezier points are too close to subtract.
  for (int d = 0; d < derivative; ++d) {
    for (int k = 0; k < order_ - d; ++k) {
      const double factor = (order_ - d) / (knots[k + order_] - knots[k + d]);
      combine(rows[k], -factor, rows[k + 1], factor, size);
    }
  }
  insert_end_knots(&knots[derivative], order_ - derivative, size, rows);
}

void Spline::combine_points(int segment, const Row& row, const std::vector<double>& points,
                            const double* reference, double* sum) const {
  const int dimension = corridor_.dimension();
  std::fill_n(sum, dimension, 0.0);
  for (int k = 0; k <= order_; ++k) {
    if (row[k] == 0) continue;
    const int index = first_point(segment) + k;
    const int free = index - pinned();
    const bool shifted = free >= 0 && free < free_points();
    for (int i = 0; i < dimension; ++i) {
      const double shift = shifted ? points[free * dimension + i] : 0;
      sum[i] += row[k] * (origin(index)[i] - reference[i] + shift);
    }
  }
}

std::vector<double> Spline::norm_bounds() const {
  std::vector<double> bounds(std::max(0, free_points()), std::numeric_limits<double>::infinity());
  for (int segment = 0; segment < bubble_count(corridor_); ++segment) {
    const Knots knots = local_knots(segment);
    for (int k = 0; k <= order_; ++k) {
      const int point = first_point(segment) + k;
      if (point < pinned() || point >= points_ - pinned()) continue;
      // A de Boor point is the segment's blossom (polar form) at its knots. Each knot t multiplies
      // the largest distance from the centre by at most |t| + |1 - t|.
      double bound = corridor_.radii[segment];
      for (int j = k; j < k + order_; ++j) bound *= std::abs(knots[j]) + std::abs(1 - knots[j]);
      bound += distance(origin(point), center(corridor_, segment), corridor_.dimension());
      bounds[point - pinned()] = std::min(bounds[point - pinned()], bound);
    }
  }
  return bounds;
}

}  // namespace bubblecover::detail
