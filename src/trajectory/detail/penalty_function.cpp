#include "bubblecover/trajectory/detail/penalty_function.hpp"

#include <cmath>

namespace bubblecover::detail {

template <int Dim, int States>
PenaltyFunction<Dim, States>::PenaltyFunction(int dimension, int states, const Limits& limits,
                                              const PenaltySettings& settings)
    : dimension_(dimension),
      states_(states),
      limits_(limits),
      settings_(settings),
      basis_(states),
      derivatives_{basis_.bezier(1), basis_.bezier(2)},
      cost_terms_(slots() - std::max(1, settings.cost_derivative)),
      data_(slots() * n()),
      value_(zeros<double, Dim>(n())),
      quantity_{{}, value_} {
  for (const Limit& limit : limits) inverse_inner_radii_.push_back(1 / limit.inner_radius());
  if (settings.cost_derivative == 0) {
    cost_rows_ = derivatives_[0];
    return;
  }
  const SegmentWeights root = gram_cholesky(cost_terms_ - 1);
  const SegmentWeights points = basis_.bezier(settings.cost_derivative);
  for (int i = 0; i < cost_terms_; ++i) {
    for (int j = i; j < cost_terms_; ++j) {
      for (int k = 0; k < slots(); ++k) cost_rows_[i][k] += root[i][j] * points[j][k];
    }
  }
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::load(const HermiteSpline& spline, int segment) {
  seconds_ = spline.durations[segment];
  spline.write_data<Dim, States>(segment, data_.data());
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::evaluate(const Weights& row, double scale) {
  weighted_sum<Dim>(row, data_.data(), slots(), n(), value_.data());
  for (double& x : value_) x *= scale;
}

// `scale` is proportional to the duration to the power of -`exponent`.
template <int Dim, int States>
void PenaltyFunction<Dim, States>::differentiate(const Weights& row, double scale,
                                                 double exponent) {
  Weights by_duration{};
  double power = scale;
  for (int j = 0; j < states(); ++j, power *= seconds_) {
    for (const int slot : {j, states() + j}) {
      quantity_.weights[slot] = power * row[slot];
      by_duration[slot] = scale * (j - exponent) * row[slot];
    }
  }
  weighted_sum<Dim>(by_duration, data_.data(), slots(), n(), quantity_.by_duration.data());
}

template <int Dim, int States>
double PenaltyFunction<Dim, States>::cost_scale() const {
  if (settings_.cost_derivative == 0) return 1.0 / cost_terms_;
  double power = 1;
  for (int d = 0; d < settings_.cost_derivative; ++d) power *= seconds_;
  return std::sqrt(seconds_) / power;
}

// The norm of an edge of the control polygon, rounded off near zero, where it has no derivative.
template <int Dim, int States>
double PenaltyFunction<Dim, States>::smoothed_length() const {
  const double least = 0.01 * settings_.contact_seconds / settings_.cost_weight;
  return std::sqrt(dot(value_.data(), value_.data(), n()) + least * least);
}

// Visits the control points of the derivatives, with `value_` as the offset from the limit's
// centre.
template <int Dim, int States>
template <typename Visit>
void PenaltyFunction<Dim, States>::for_each_limit(int segment, int segments, double least_excess,
                                                  const Visit& visit) {
  for (std::size_t index = 0; index < limits_.size(); ++index) {
    const Limit& limit = limits_[index];
    const double inverse_inner = inverse_inner_radii_[index];
    const double scale = 1 / (limit.derivative == 1 ? seconds_ : seconds_ * seconds_);
    const double least = limit.radius + least_excess / inverse_inner;
    // A segment's first point is the last of the one before. The points that the start and the goal
    // fix are kept within the limits by a bound on the duration.
    const int fixed = settings_.pinned - limit.derivative;
    const int shared = limit.derivative < states() ? 1 : 0;
    const int begin = segment == 0 ? fixed : shared;
    const int end = slots() - limit.derivative - (segment == segments - 1 ? fixed : 0);
    for (int k = begin; k < end; ++k) {
      const Weights& row = derivatives_[limit.derivative - 1][k];
      evaluate(row, scale);
      for (int i = 0; i < n(); ++i) value_[i] -= limit.center[i];
      const double square = dot(value_.data(), value_.data(), n());
      if (square <= least * least) continue;
      const double length = std::sqrt(square);
      visit(row, scale, limit.derivative, length, (length - limit.radius) * inverse_inner,
            inverse_inner);
    }
  }
}

template <int Dim, int States>
PenaltyValue PenaltyFunction<Dim, States>::value(const HermiteSpline& spline,
                                                 const Contacts& contacts) {
  PenaltyValue sum;
  const double margin = settings_.limit_margin;
  for (int segment = 0; segment < spline.segments(); ++segment) {
    load(spline, segment);
    sum.seconds += seconds_;
    const double scale = cost_scale();
    for (int term = 0; term < cost_terms_; ++term) {
      evaluate(cost_rows_[term], scale);
      sum.cost += settings_.cost_derivative == 0 ? smoothed_length()
                                                 : dot(value_.data(), value_.data(), n());
    }
    const double weight = settings_.segment_seconds[segment] / basis_.order;
    for_each_limit(segment, spline.segments(), -margin,
                   [&](const Weights&, double, int, double, double excess, double) {
                     sum.penalty += weight * (excess + margin) * (excess + margin);
                     sum.limit_excess = std::max(sum.limit_excess, excess);
                   });
  }
  for (const Contact& contact : contacts.list) {
    const double excess = std::max(0.0, contact.excess + settings_.contact_margin);
    sum.penalty += settings_.contact_seconds * excess * excess;
  }
  return sum;
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::linearize(const HermiteSpline& spline, const Contacts& contacts,
                                             std::array<bool, 2> is_held, System& system) {
  const int segments = spline.segments();
  auto contact = contacts.list.begin();
  system.begin(segments);
  for (int segment = 0; segment < segments; ++segment) {
    load(spline, segment);
    system.add_duration(seconds_, (settings_.time_weight + settings_.damping) * seconds_,
                        settings_.time_weight * seconds_);
    add_cost(system);
    add_limits(segment, segments, system);
    for (; contact != contacts.list.end() && contact->segment == segment; ++contact) {
      add_contact(*contact, &contacts.directions[contact->directions], system);
    }
    system.eliminate(segment == 0 ? settings_.pinned : 0,
                     (segment == 0 && is_held[0]) || (segment == segments - 1 && is_held[1]));
  }
  system.eliminate(settings_.pinned, true);
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::add_cost(System& system) {
  const int derivative = settings_.cost_derivative;
  const double scale = cost_scale();
  for (int term = 0; term < cost_terms_; ++term) {
    evaluate(cost_rows_[term], scale);
    differentiate(cost_rows_[term], scale, derivative == 0 ? 0 : derivative - 0.5);
    // A norm is replaced by the parabola that touches it from above.
    const double curvature = derivative == 0 ? 1 / smoothed_length() : 2;
    system.add_isotropic(quantity_, settings_.cost_weight * curvature, value_.data());
  }
}

// 1 where a constraint is penalised, fading to 0 at `reach` inside.
template <int Dim, int States>
double PenaltyFunction<Dim, States>::stiffness_share(double excess) const {
  if (excess >= 0) return 1;
  const double nearness = 1 + excess / settings_.reach;
  return 0.3 * nearness * nearness;
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::add_limits(int segment, int segments, System& system) {
  const double weight =
      2 * settings_.penalty_weight * settings_.segment_seconds[segment] / basis_.order;
  const auto add = [&](const Weights& row, double scale, int derivative, double length,
                       double excess, double per_unit) {
    excess += settings_.limit_margin;
    differentiate(row, scale, derivative);
    for (double& x : value_) x /= length;
    const double force = weight * std::max(0.0, excess) * per_unit;
    const double stiffness = weight * per_unit * per_unit * stiffness_share(excess);
    // Sideways, the limit's ball curves away.
    const double sideways = force / length;
    if (sideways > 0) system.add_isotropic(quantity_, sideways, nullptr);
    system.add_directed(quantity_, value_.data(), stiffness - sideways, force);
  };
  for_each_limit(segment, segments, -settings_.limit_margin - settings_.reach, add);
}

template <int Dim, int States>
void PenaltyFunction<Dim, States>::add_contact(const Contact& contact, const double* directions,
                                               System& system) {
  Weights row;
  for (int k = 0; k < slots(); ++k) row[k] = 0;
  for (int power = slots() - 1; power >= 0; --power) {
    for (int k = 0; k < slots(); ++k)
      row[k] = row[k] * contact.fraction + basis_.monomial[power][k];
  }
  differentiate(row, 1, 0);
  const double excess = contact.excess + settings_.contact_margin;
  const double weight = 2 * settings_.penalty_weight * settings_.contact_seconds / contact.scale;
  const double force = weight * std::max(0.0, excess);
  const double stiffness = weight / contact.scale * stiffness_share(excess);
  // The ball curves away sideways, but not along the curve, since the contact slides.
  const double sideways = n() > 2 ? force / contact.distance : 0;
  if (sideways > 0) {
    system.add_isotropic(quantity_, sideways, nullptr);
    system.add_directed(quantity_, directions + n(), -sideways, 0);
  }
  system.add_directed(quantity_, directions, stiffness - sideways, force);
}

template class PenaltyFunction<2, 4>;
template class PenaltyFunction<3, 4>;
template class PenaltyFunction<2, any_dimension>;
template class PenaltyFunction<3, any_dimension>;
template class PenaltyFunction<any_dimension, any_dimension>;

}  // namespace bubblecover::detail
