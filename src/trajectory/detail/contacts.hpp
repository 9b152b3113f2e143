#pragma once

#include <memory>
#include <span>
#include <vector>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/detail/hermite_spline.hpp"
#include "bubblecover/trajectory/detail/overlap.hpp"

namespace bubblecover::detail {

/// A place where a curve is locally nearest to leaving its corridor, or farthest outside it. It
/// slides along the curve as the curve moves, and there the corridor looks like a ball.
struct Contact {
  int segment;
  double fraction;
  /// How far the curve is outside that ball, in units of `scale`. Negative inside.
  double excess;
  /// The room in the corridor there, in metres.
  double scale;
  /// From the ball's centre.
  double distance;
  /// The index in `Contacts::directions` of the outward normal, which the unit tangent follows.
  int directions;
};

/// How a curve lies in its corridor.
struct Contacts {
  /// For each two neighbouring bubbles, when the curve is deepest in their overlap, as a segment's
  /// number plus a fraction.
  std::vector<double> crossings;
  /// In the order of their segments.
  std::vector<Contact> list{};
  std::vector<double> directions{};
};

/// Finds the contacts of a curve: one in each overlap, and one wherever the distance from a
/// bubble's centre has a local maximum between two overlaps.
template <int Dim>
class ContactFinder {
 public:
  /// Keeps a reference to `corridor`. No contact's scale is above `max_scale`.
  ContactFinder(const Corridor& corridor, int states, double max_scale);

  /// Moves the crossings from where they were, and lists the contacts with an excess above
  /// `-reach`. `reach` is well below 1.
  void update(const HermiteSpline& spline, double reach, Contacts& contacts);

 private:
  /// The curve at one moment. The velocity is per segment, not per second.
  struct Sample {
    double time = 0;
    Vector<double, Dim> position;
    Vector<double, Dim> velocity;
  };

  int n() const { return extent<Dim>(corridor_.dimension()); }
  void expand(const HermiteSpline& spline);
  void evaluate(double time, Sample& sample) const;
  double outward_speed(const Sample& sample, int bubble) const;
  void cross(int overlap, Sample& sample, Contacts& contacts);
  void scan(int bubble, const Sample& from, const Sample& to, Contacts& contacts);
  void add_farthest(int bubble, const Sample& before, const Sample& after, Contacts& contacts);
  void add(const Sample& sample, const double* center, double radius, double scale,
           Contacts& contacts) const;

  const Corridor& corridor_;
  HermiteBasis basis_;
  double max_scale_;
  double reach_ = 0;
  int segments_ = 0;
  std::vector<Overlap> overlaps_;
  std::vector<double> scales_;
  /// Laid out as [segment][power][dimension].
  std::vector<double> coefficients_;
  /// Scratch space, so that a run-time dimension does not allocate.
  std::vector<double> data_;
  Vector<double, Dim> center_;
  Sample entry_, exit_, before_, after_, trial_;
};

}  // namespace bubblecover::detail
