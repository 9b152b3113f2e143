#include "bubblecover/robot/arm_clearance.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {
namespace {

// The direction of one link during one segment, whose time runs from 0 to 1.
class Heading {
 public:
  explicit Heading(std::vector<double> control_points) : points_(std::move(control_points)) {}

  Point<2> at(double time) const {
    scratch_ = points_;
    for (std::size_t size = scratch_.size() - 1; size > 0; --size) {
      for (std::size_t k = 0; k < size; ++k) scratch_[k] += time * (scratch_[k + 1] - scratch_[k]);
    }
    return {portable::cos(scratch_[0]), portable::sin(scratch_[0])};
  }

  // An upper bound on the norm of the unit vector's second derivative.
  double max_acceleration() const {
    const auto order = static_cast<double>(points_.size() - 1);
    double rate = 0;
    double angular_acceleration = 0;
    for (std::size_t k = 1; k < points_.size(); ++k) {
      rate = std::max(rate, order * std::abs(points_[k] - points_[k - 1]));
      if (k < 2) continue;
      const double second = points_[k] - 2 * points_[k - 1] + points_[k - 2];
      angular_acceleration = std::max(angular_acceleration, order * (order - 1) * std::abs(second));
    }
    return rate * rate + angular_acceleration;
  }

 private:
  std::vector<double> points_;
  mutable std::vector<double> scratch_;
};

class ArmClearanceSearch {
 public:
  ArmClearanceSearch(const Field<2>& exact, const PlanarArm& arm, double tolerance)
      : exact_(exact), arm_(arm), tolerance_(tolerance) {}

  double run(const Trajectory& trajectory) {
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      std::vector<double> angles(trajectory.order + 1);
      for (int link = 0; link < arm_.links(); ++link) {
        for (int k = 0; k <= trajectory.order; ++k)
          angles[k] += trajectory.segment(segment)[k * arm_.links() + link];
        accelerations_.push_back(headings_.emplace_back(angles).max_acceleration());
        push({headings_.size() - 1 - link, link, {0, 1}, {0, 1}});
      }
    }
    while (!sweeps_.empty() && sweeps_.front().bound < min_distance_ - tolerance_) {
      InterruptScope::poll();
      std::ranges::pop_heap(sweeps_, std::greater(), &Sweep::bound);
      const Sweep whole = sweeps_.back();
      sweeps_.pop_back();
      for (const int end : {0, 1}) {
        Sweep half = whole;
        std::array<double, 2>& span = whole.split_in_time ? half.times : half.shares;
        span[end] = (span[0] + span[1]) / 2;
        push(half);
      }
    }
    return min_distance_;
  }

 private:
  // The region that part of a link sweeps during part of a segment. `shares` are fractions of the
  // link's length, and `bound` is a lower bound on the field in the region.
  struct Sweep {
    std::size_t first_heading;
    int link;
    std::array<double, 2> times;
    std::array<double, 2> shares;
    double bound = 0;
    bool split_in_time = false;
  };

  std::array<Point<2>, 2> ends_at(const Sweep& sweep, double time) const {
    const auto link_at = [&](int link) {
      return arm_.link_lengths[link] * headings_[sweep.first_heading + link].at(time);
    };
    Point<2> joint = arm_.base;
    for (int link = 0; link < sweep.link; ++link) joint = joint + link_at(link);
    const Point<2> along = link_at(sweep.link);
    return {joint + sweep.shares[0] * along, joint + sweep.shares[1] * along};
  }

  // An upper bound on how far a point of the link deviates from the chord of its motion.
  double chord_deviation(const Sweep& sweep) const {
    double acceleration = 0;
    for (int link = 0; link <= sweep.link; ++link) {
      acceleration += (link == sweep.link ? sweep.shares[1] : 1) * arm_.link_lengths[link] *
                      accelerations_[sweep.first_heading + link];
    }
    const double time = sweep.times[1] - sweep.times[0];
    return acceleration * time * time / 8;
  }

  // Bounds a sweep, and queues it unless that prunes it. The squared distance minus |x|^2 is
  // concave. So if all corners are within r of some point, the squared distance between them is at
  // most r^2 below its minimum over the corners.
  void push(Sweep sweep) {
    const auto [a, b] = ends_at(sweep, sweep.times[0]);
    const auto [c, d] = ends_at(sweep, sweep.times[1]);
    const Point<2> middle = 0.25 * (a + b + c + d);
    double nearest = HUGE_VAL;
    double squared_radius = 0;
    for (const Point<2>& corner : {a, b, c, d}) {
      nearest = std::min(nearest, exact_.distance(corner));
      squared_radius = std::max(squared_radius, dot(corner - middle, corner - middle));
    }
    min_distance_ = std::min(min_distance_, nearest);
    const double deviation = chord_deviation(sweep);
    sweep.bound =
        std::max(std::sqrt(std::max(nearest * nearest - squared_radius, 0.0)) - deviation, 0.0);
    if (sweep.bound >= min_distance_ - tolerance_) return;
    // Split in time or along the link, whichever loosens the bound more.
    const double moved = std::max(distance(a, c), distance(b, d));
    sweep.split_in_time =
        moved * moved + 4 * deviation * (2 * nearest + deviation) > dot(a - b, a - b);
    sweeps_.push_back(sweep);
    std::ranges::push_heap(sweeps_, std::greater(), &Sweep::bound);
  }

  const Field<2>& exact_;
  const PlanarArm& arm_;
  double tolerance_;
  double min_distance_ = HUGE_VAL;
  /// Both as [segment][link].
  std::vector<Heading> headings_;
  std::vector<double> accelerations_;
  std::vector<Sweep> sweeps_;
};

}  // namespace

double least_distance(const Field<2>& exact, const PlanarArm& arm, const Trajectory& trajectory,
                      double tolerance) {
  return ArmClearanceSearch(exact, arm, tolerance).run(trajectory);
}

}  // namespace bubblecover
