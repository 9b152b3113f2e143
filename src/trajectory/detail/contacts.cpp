#include "bubblecover/trajectory/detail/contacts.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

constexpr double samples_per_segment = 4;

/// The power of the point `position` + s * `velocity` with respect to a sphere, which is negative
/// inside it, is value + 2 s slope + s^2 |velocity|^2.
struct Power {
  double value;
  double slope;
};

template <int Dim>
Power power_of(const Corridor& corridor, int bubble, const double* position,
               const double* velocity) {
  const int n = extent<Dim>(corridor.dimension());
  const double* middle = &corridor.centers[bubble * n];
  Power power{-corridor.radii[bubble] * corridor.radii[bubble], 0};
  for (int i = 0; i < n; ++i) {
    power.value += (position[i] - middle[i]) * (position[i] - middle[i]);
    power.slope += (position[i] - middle[i]) * velocity[i];
  }
  return power;
}

/// The share of the overlap's ball that the line comes nearest to missing. Where the line is
/// nearest to that ball's centre, the larger of its two powers is least.
double tightest_share(const Power& first, const Power& second, double speed_squared) {
  const double turn = second.slope - first.slope;
  const double gain = (second.value - first.value) * speed_squared / 2 - first.slope * turn;
  if (gain <= 0) return 0;
  return gain >= turn * turn ? 1 : gain / (turn * turn);
}

}  // namespace

template <int Dim>
ContactFinder<Dim>::ContactFinder(const Corridor& corridor, int states, double max_scale)
    : corridor_(corridor),
      basis_(states),
      max_scale_(max_scale),
      data_(2 * states * n()),
      center_(zeros<double, Dim>(n())) {
  entry_ = exit_ = before_ = after_ = trial_ = {0, center_, center_};
  for (int bubble = 0; bubble + 1 < bubble_count(corridor); ++bubble) {
    const Overlap& overlap = overlaps_.emplace_back(overlap_of(corridor, bubble, bubble + 1));
    scales_.push_back(std::min(std::max(overlap.width(), 1e-9 * overlap.first_radius), max_scale));
  }
}

template <int Dim>
void ContactFinder<Dim>::update(const HermiteSpline& spline, double reach, Contacts& contacts) {
  expand(spline);
  reach_ = reach;
  contacts.list.clear();
  contacts.directions.clear();
  evaluate(0, entry_);
  for (int bubble = 0; bubble < bubble_count(corridor_); ++bubble) {
    if (bubble < std::ssize(overlaps_)) {
      evaluate(contacts.crossings[bubble], exit_);
      cross(bubble, exit_, contacts);
    } else {
      evaluate(segments_, exit_);
    }
    if (exit_.time <= entry_.time) continue;
    scan(bubble, entry_, exit_, contacts);
    std::swap(entry_, exit_);
  }
  // The list is nearly in order already.
  for (auto next = contacts.list.begin(); next != contacts.list.end(); ++next) {
    for (auto at = next; at != contacts.list.begin() && at[-1].segment > at->segment; --at) {
      std::iter_swap(at - 1, at);
    }
  }
}

template <int Dim>
void ContactFinder<Dim>::expand(const HermiteSpline& spline) {
  const int count = basis_.order + 1;
  segments_ = spline.segments();
  coefficients_.resize(segments_ * data_.size());
  for (int segment = 0; segment < segments_; ++segment) {
    double* coefficients = &coefficients_[segment * data_.size()];
    spline.write_data<Dim>(segment, data_.data());
    std::copy_n(spline.state(segment), n(), coefficients);
    for (int power = 1; power < count; ++power) {
      // The low powers are the Taylor coefficients at the beginning.
      weighted_sum<Dim>(basis_.monomial[power], data_.data(),
                        power < spline.states ? power + 1 : count, n(), coefficients + power * n());
    }
  }
}

template <int Dim>
void ContactFinder<Dim>::evaluate(double time, Sample& sample) const {
  const int segment = std::min(static_cast<int>(time), segments_ - 1);
  const double fraction = time - segment;
  const double* __restrict coefficients = &coefficients_[segment * data_.size()];
  double* __restrict position = sample.position.data();
  double* __restrict velocity = sample.velocity.data();
  for (int i = 0; i < n(); ++i) {
    position[i] = coefficients[basis_.order * n() + i];
    velocity[i] = 0;
  }
  for (int power = basis_.order - 1; power >= 0; --power) {
    for (int i = 0; i < n(); ++i) {
      velocity[i] = velocity[i] * fraction + position[i];
      position[i] = position[i] * fraction + coefficients[power * n() + i];
    }
  }
  sample.time = time;
}

template <int Dim>
double ContactFinder<Dim>::outward_speed(const Sample& sample, int bubble) const {
  return power_of<Dim>(corridor_, bubble, sample.position.data(), sample.velocity.data()).slope;
}

// Newton's method on the larger of the two powers, with the curve replaced by its tangent.
template <int Dim>
void ContactFinder<Dim>::cross(int overlap, Sample& sample, Contacts& contacts) {
  const auto powers = [&](const Sample& at) {
    return std::pair{power_of<Dim>(corridor_, overlap, at.position.data(), at.velocity.data()),
                     power_of<Dim>(corridor_, overlap + 1, at.position.data(), at.velocity.data())};
  };
  const double scale = scales_[overlap];
  auto [first, second] = powers(sample);
  double share = first.value > second.value ? 0 : 1;
  double longest_step = 0.5;
  for (int round = 0; round < 40; ++round) {
    const double speed_squared = dot(sample.velocity.data(), sample.velocity.data(), n());
    if (!(speed_squared > 0)) break;
    share = tightest_share(first, second, speed_squared);
    const double wanted = -std::lerp(first.slope, second.slope, share) / speed_squared;
    const double step = std::clamp(wanted, -longest_step, longest_step);
    // Never quite to an end, where the curve may have no tangent by which to come back.
    const double time =
        std::clamp(sample.time + step, 0.25 * sample.time, 0.75 * segments_ + 0.25 * sample.time);
    if (step * step * speed_squared < 1e-3 * scale * scale && std::abs(step) < 0.02) {
      for (int i = 0; i < n(); ++i) sample.position[i] += (time - sample.time) * sample.velocity[i];
      sample.time = time;
      break;
    }
    evaluate(time, trial_);
    const auto [next_first, next_second] = powers(trial_);
    if (std::max(next_first.value, next_second.value) < std::max(first.value, second.value)) {
      std::swap(sample, trial_);
      first = next_first;
      second = next_second;
    } else {
      longest_step = std::abs(time - sample.time) / 3;
    }
  }
  contacts.crossings[overlap] = sample.time;
  const double* from = &corridor_.centers[overlap * n()];
  for (int i = 0; i < n(); ++i) center_[i] = from[i] + share * (from[n() + i] - from[i]);
  add(sample, center_.data(), overlaps_[overlap].radius_at(share), scale, contacts);
}

template <int Dim>
void ContactFinder<Dim>::scan(int bubble, const Sample& from, const Sample& to,
                              Contacts& contacts) {
  // An end at rest has no direction, and the farthest point may be right beside it.
  bool was_leaving = from.time == 0 || outward_speed(from, bubble) > 0;
  before_ = from;
  for (int tick = static_cast<int>(from.time * samples_per_segment) + 1; before_.time < to.time;
       ++tick) {
    if (tick < to.time * samples_per_segment) {
      evaluate(tick / samples_per_segment, after_);
    } else {
      after_ = to;
    }
    const bool is_leaving = after_.time < segments_ && outward_speed(after_, bubble) > 0;
    if (was_leaving && !is_leaving) add_farthest(bubble, before_, after_, contacts);
    was_leaving = is_leaving;
    std::swap(before_, after_);
  }
}

template <int Dim>
void ContactFinder<Dim>::add_farthest(int bubble, const Sample& before, const Sample& after,
                                      Contacts& contacts) {
  const double* middle = center(corridor_, bubble);
  const double radius = corridor_.radii[bubble];
  const double scale = std::min(radius, max_scale_);
  const double travel = (after.time - before.time) *
                        (norm(before.velocity.data(), n()) + norm(after.velocity.data(), n()));
  const double farthest = std::max(distance(before.position.data(), middle, n()),
                                   distance(after.position.data(), middle, n()));
  if (farthest + travel / 2 < radius - reach_ * scale) return;
  double low = before.time;
  double high = after.time;
  for (int round = 0; round < 8; ++round) {
    evaluate((low + high) / 2, trial_);
    (outward_speed(trial_, bubble) > 0 ? low : high) = trial_.time;
  }
  // The start and the goal themselves cannot move.
  if (low > 0 && high < segments_) add(trial_, middle, radius, scale, contacts);
}

template <int Dim>
void ContactFinder<Dim>::add(const Sample& sample, const double* center, double radius,
                             double scale, Contacts& contacts) const {
  const double away = distance(sample.position.data(), center, n());
  const double excess = (away - radius) / scale;
  if (excess <= -reach_ || away == 0) return;
  const int segment = std::min(static_cast<int>(sample.time), segments_ - 1);
  contacts.list.push_back({segment, sample.time - segment, excess, scale, away,
                           static_cast<int>(contacts.directions.size())});
  for (int i = 0; i < n(); ++i) {
    contacts.directions.push_back((sample.position[i] - center[i]) / away);
  }
  const double speed = norm(sample.velocity.data(), n());
  for (const double x : sample.velocity) contacts.directions.push_back(speed > 0 ? x / speed : 0);
}

template class ContactFinder<2>;
template class ContactFinder<3>;
template class ContactFinder<any_dimension>;

}  // namespace bubblecover::detail
