#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/contacts.hpp"
#include "bubblecover/trajectory/detail/limits.hpp"
#include "bubblecover/trajectory/detail/newton_system.hpp"

namespace bubblecover::detail {

/// What the search for a spline minimises, in seconds: `time_weight` * total time + `cost_weight` *
/// cost + `penalty_weight` * the weighted squares of all excesses over the limits and the corridor.
struct PenaltySettings {
  /// The derivative whose square is integrated, or 0 for the length of the control polygon.
  int cost_derivative = 0;
  double time_weight = 0;
  double cost_weight = 0;
  double penalty_weight = 0;
  /// The penalties begin this far inside, as a share of a limit and of a contact's scale, so that
  /// their minimum can keep the real constraints.
  double limit_margin = 0;
  double contact_margin = 0;
  /// Constraints within this share of being penalised already stiffen the Newton step.
  double reach = 0;
  /// Added to the curvature in each duration's logarithm, per second of that duration.
  double damping = 0;
  /// How many states are given at the start and at the goal.
  int pinned = 0;
  /// In seconds: the weight of a contact, and of the limits in each segment.
  double contact_seconds = 0;
  std::vector<double> segment_seconds{};
};

/// The parts of that function, before their weights.
struct PenaltyValue {
  double seconds = 0;
  double cost = 0;
  double penalty = 0;
  /// The largest excess over a limit, as a share of it.
  double limit_excess = -1;

  double total(const PenaltySettings& settings) const {
    return settings.time_weight * seconds + settings.cost_weight * cost +
           settings.penalty_weight * penalty;
  }
};

/// It knows the obstacles only by their contacts.
template <int Dim, int States>
class PenaltyFunction {
 public:
  using System = NewtonSystem<Dim, States>;

  /// Keeps references to `limits` and `settings`.
  PenaltyFunction(int dimension, int states, const Limits& limits, const PenaltySettings& settings);

  PenaltyValue value(const HermiteSpline& spline, const Contacts& contacts);

  /// Sums and factors the Gauss-Newton system. `is_held` says whether the first and the last
  /// duration stay as they are.
  void linearize(const HermiteSpline& spline, const Contacts& contacts, std::array<bool, 2> is_held,
                 System& system);

 private:
  int n() const { return extent<Dim>(dimension_); }
  int states() const { return extent<States>(states_); }
  int slots() const { return 2 * states(); }

  void load(const HermiteSpline& spline, int segment);
  void evaluate(const Weights& row, double scale);
  void differentiate(const Weights& row, double scale, double exponent);
  double cost_scale() const;
  double smoothed_length() const;
  template <typename Visit>
  void for_each_limit(int segment, int segments, double least_excess, const Visit& visit);
  void add_cost(System& system);
  void add_limits(int segment, int segments, System& system);
  void add_contact(const Contact& contact, const double* directions, System& system);
  double stiffness_share(double excess) const;

  int dimension_;
  int states_;
  const Limits& limits_;
  const PenaltySettings& settings_;
  HermiteBasis basis_;
  /// The Bezier points of the velocity and of the acceleration.
  std::array<SegmentWeights, 2> derivatives_;
  /// The cost is the sum of the squares of these terms, or for the length, of their norms.
  SegmentWeights cost_rows_{};
  int cost_terms_;
  std::vector<double> inverse_inner_radii_;

  /// The segment that was last loaded, and the quantity that was last evaluated in it.
  double seconds_ = 0;
  std::vector<double> data_;
  Vector<double, Dim> value_;
  typename System::Quantity quantity_;
};

}  // namespace bubblecover::detail
