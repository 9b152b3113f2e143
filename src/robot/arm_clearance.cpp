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

  // No second derivative of the unit vector is longer.
  double most_acceleration() const {
    const auto order = static_cast<double>(points_.size() - 1);
    double rate = 0;
    double bend = 0;
    for (std::size_t k = 1; k < points_.size(); ++k) {
      rate = std::max(rate, order * std::abs(points_[k] - points_[k - 1]));
      if (k < 2) continue;
      const double second = points_[k] - 2 * points_[k - 1] + points_[k - 2];
      bend = std::max(bend, order * (order - 1) * std::abs(second));
    }
    return rate * rate + bend;
  }

 private:
  std::vector<double> points_;
  mutable std::vector<double> scratch_;
};

class ArmAudit {
 public:
  ArmAudit(const Field<2>& exact, const PlanarArm& arm, double tolerance)
      : exact_(exact), arm_(arm), tolerance_(tolerance) {}

  double run(const Trajectory& trajectory) {
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      std::vector<double> angles(trajectory.order + 1);
      for (int link = 0; link < arm_.links(); ++link) {
        for (int k = 0; k <= trajectory.order; ++k)
          angles[k] += trajectory.segment(segment)[k * arm_.links() + link];
        accelerations_.push_back(headings_.emplace_back(angles).most_acceleration());
        offer({headings_.size() - 1 - link, link, {0, 1}, {0, 1}});
      }
    }
    while (!sweeps_.empty() && sweeps_.front().bound < least_ - tolerance_) {
      InterruptScope::poll();
      std::ranges::pop_heap(sweeps_, std::greater(), &Sweep::bound);
      const Sweep whole = sweeps_.back();
      sweeps_.pop_back();
      for (const int end : {0, 1}) {
        Sweep half = whole;
        std::array<double, 2>& span = whole.is_long_in_time ? half.times : half.shares;
        span[end] = (span[0] + span[1]) / 2;
        offer(half);
      }
    }
    return least_;
  }

 private:
  // What a piece of a link covers in a piece of a segment.
  struct Sweep {
    std::size_t first_heading;
    int link;
    std::array<double, 2> times;
    std::array<double, 2> shares;
    double bound = 0;
    bool is_long_in_time = false;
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

  // No point strays farther from its chord.
  double bulge_of(const Sweep& sweep) const {
    double acceleration = 0;
    for (int link = 0; link <= sweep.link; ++link) {
      acceleration += (link == sweep.link ? sweep.shares[1] : 1) * arm_.link_lengths[link] *
                      accelerations_[sweep.first_heading + link];
    }
    const double time = sweep.times[1] - sweep.times[0];
    return acceleration * time * time / 8;
  }

  // The squared distance less |x|^2 is concave. So between corners within r of some point, it falls
  // at most r^2 below its least at a corner.
  void offer(Sweep sweep) {
    const auto [a, b] = ends_at(sweep, sweep.times[0]);
    const auto [c, d] = ends_at(sweep, sweep.times[1]);
    const Point<2> middle = 0.25 * (a + b + c + d);
    double nearest = HUGE_VAL;
    double spread = 0;
    for (const Point<2>& corner : {a, b, c, d}) {
      nearest = std::min(nearest, exact_.distance(corner));
      spread = std::max(spread, dot(corner - middle, corner - middle));
    }
    least_ = std::min(least_, nearest);
    const double bulge = bulge_of(sweep);
    sweep.bound = std::max(std::sqrt(std::max(nearest * nearest - spread, 0.0)) - bulge, 0.0);
    if (sweep.bound >= least_ - tolerance_) return;
    // Whichever takes more from the squared distance.
    const double moved = std::max(distance(a, c), distance(b, d));
    sweep.is_long_in_time = moved * moved + 4 * bulge * (2 * nearest + bulge) > dot(a - b, a - b);
    sweeps_.push_back(sweep);
    std::ranges::push_heap(sweeps_, std::greater(), &Sweep::bound);
  }

  const Field<2>& exact_;
  const PlanarArm& arm_;
  double tolerance_;
  double least_ = HUGE_VAL;
  /// Both as [segment][link].
  std::vector<Heading> headings_;
  std::vector<double> accelerations_;
  std::vector<Sweep> sweeps_;
};

}  // namespace

double least_distance(const Field<2>& exact, const PlanarArm& arm, const Trajectory& trajectory,
                      double tolerance) {
  return ArmAudit(exact, arm, tolerance).run(trajectory);
}

}  // namespace bubblecover
