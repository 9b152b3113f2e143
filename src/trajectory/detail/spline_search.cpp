#include "bubblecover/trajectory/detail/spline_search.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/trajectory/detail/containment.hpp"
#include "bubblecover/trajectory/detail/penalty_function.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_rounds = 9;
/// The rounds before this one only find the rough shape.
constexpr int first_proof = 2;

/// Nearly exp(x) for a small x, and the same on every processor.
double growth(double x) { return (2 + x) / (2 - x); }

/// The weight of the cost beside the time. It is tuned so that reaching full speed takes about 1.5
/// times the shortest possible time.
double seconds_per_cost(int derivative, const TrapezoidProfile& profile) {
  if (derivative == 0) return 1 / profile.speed;
  const std::array weights{0.3, 0.3, 0.02, 5e-4};
  double typical = profile.speed;
  for (int d = 1; d < derivative; ++d) typical /= profile.ramp_seconds();
  return weights[derivative - 1] / (typical * typical);
}

/// A penalty method. Each round minimises the penalty function by Gauss-Newton steps, and the next
/// round has a heavier penalty, until the curve passes the proofs.
template <int Dim, int States>
class SplineSearch {
 public:
  SplineSearch(const Corridor& corridor, const Request& request, Guess guess)
      : corridor_(corridor),
        request_(request),
        keeps_total_(request.limits.empty()),
        total_(sum_of(guess.spline.durations)),
        longest_ends_(guess.longest_ends),
        settings_(first_settings(request, guess)),
        finder_(corridor, guess.spline.states, guess.length_scale),
        function_(corridor.dimension(), guess.spline.states, request.limits, settings_),
        system_(corridor.dimension(), guess.spline.states),
        now_{std::move(guess.spline), {std::move(guess.crossings)}, {}} {}

  SplineResult run() && {
    weigh_segments();
    for (int round = 0; round < max_rounds && has_iterations_left(); ++round) {
      minimize(round);
      if (round >= first_proof && prove()) break;
      if (round > first_proof) refine();
      // The margins themselves may be what no curve can keep.
      if (round > first_proof + 1) {
        settings_.limit_margin /= 3;
        settings_.contact_margin /= 2;
      }
      settings_.penalty_weight *= round < first_proof ? 7 : 5;
      settings_.reach *= 0.35;
    }
    result_.crossings = std::move(now_.contacts.crossings);
    return std::move(result_);
  }

 private:
  struct Iterate {
    HermiteSpline spline;
    Contacts contacts;
    PenaltyValue value;
  };

  static PenaltySettings first_settings(const Request& request, const Guess& guess) {
    const Objective objective = request.options.objective;
    const int derivative = objective == Objective::length
                               ? 0
                               : std::min(derivative_of(objective), guess.spline.states);
    return {.cost_derivative = derivative,
            .time_weight = request.limits.empty() ? 0.0 : 1.0,
            .cost_weight = seconds_per_cost(derivative, guess.profile),
            .penalty_weight = 6 * guess.penalty_factor,
            .limit_margin = request.rest_to_rest() ? 0 : 0.012,
            .contact_margin = request.limits.empty() ? 0.01 : 0.02,
            .reach = 0.1,
            .damping = 3,
            .pinned = continuity_of(request.options) + 1};
  }

  bool has_iterations_left() const { return result_.iterations < request_.options.max_iterations; }

  void weigh_segments() {
    const std::vector<double>& durations = now_.spline.durations;
    const double mean = sum_of(durations) / now_.spline.segments();
    settings_.contact_seconds = mean;
    settings_.segment_seconds = durations;
    for (double& seconds : settings_.segment_seconds) seconds = std::max(seconds, mean);
  }

  void evaluate(Iterate& iterate) {
    finder_.update(iterate.spline, settings_.contact_margin + settings_.reach, iterate.contacts);
    iterate.value = function_.value(iterate.spline, iterate.contacts);
  }

  void minimize(int round) {
    evaluate(now_);
    const double tolerance_under_limits = round < first_proof ? 4e-3 : 1e-3;
    const double tolerance = keeps_total_ ? 5e-4 : tolerance_under_limits;
    for (int count = 0; count < (keeps_total_ ? 25 : 15) && has_iterations_left(); ++count) {
      InterruptScope::poll(4);
      ++result_.iterations;
      // As if the logarithm of the cost were minimised, which may fall by many powers of ten.
      if (keeps_total_ && settings_.cost_derivative > 0) {
        if (!(now_.value.cost > 0)) return;
        settings_.cost_weight = total_ / ((2 * settings_.cost_derivative - 1) * now_.value.cost);
      }
      const std::vector<double>& durations = now_.spline.durations;
      function_.linearize(
          now_.spline, now_.contacts,
          {durations.front() >= longest_ends_[0], durations.back() >= longest_ends_[1]}, system_);
      const double slope = system_.solve(keeps_total_, step_);
      const double length = search_line(slope);
      if (length == 0 || -slope < tolerance * now_.value.seconds) return;
      settings_.damping = length == 1 ? std::max(settings_.damping * 0.5, 0.3)
                                      : std::min(settings_.damping * 2, 1e4);
    }
  }

  /// Backtracks until the function falls. Returns the step's length, or 0 if it never does.
  double search_line(double slope) {
    if (!(slope < 0) || !std::isfinite(slope)) return 0;
    double length = 1;
    for (int segment = 0; segment < now_.spline.segments(); ++segment) {
      const double change = std::abs(log_duration_step(segment));
      if (change * length > 0.5) length = 0.5 / change;
    }
    const double before = now_.value.total(settings_);
    for (int attempt = 0; attempt < 10; ++attempt) {
      move(length);
      evaluate(trial_);
      const double change = trial_.value.total(settings_) - before;
      if (change <= 0.01 * length * slope) {
        std::swap(now_, trial_);
        return length;
      }
      const double parabola = 0.5 * length * slope / (length * slope - change);
      length *= parabola > 0.3 ? parabola : 0.3;
    }
    return 0;
  }

  double log_duration_step(int segment) const {
    return step_[segment * system_.block() + system_.junction()];
  }

  /// Makes `trial_` from `now_` and the step.
  void move(double length) {
    HermiteSpline& spline = trial_.spline;
    spline = now_.spline;
    trial_.contacts.crossings = now_.contacts.crossings;
    const int last = spline.segments();
    for (int junction = 0; junction <= last; ++junction) {
      // Derivatives follow a change of pace exactly, not only to first order. Otherwise slowing
      // down would bend the curve, and steps would have to be short.
      const bool is_end = junction == 0 || junction == last;
      const double slowing =
          is_end ? 0 : length * (log_duration_step(junction - 1) + log_duration_step(junction)) / 2;
      const double* step = &step_[junction * system_.block()];
      double* state = spline.state(junction);
      double scale = 1;
      for (int d = 0; d < spline.states; ++d, scale *= growth(-slowing)) {
        for (int i = 0; i < spline.dimension; ++i, ++state, ++step) {
          *state = scale * (*state + length * *step + d * slowing * *state);
        }
      }
      if (junction < last)
        spline.durations[junction] *= growth(length * log_duration_step(junction));
    }
    fit_durations(spline.durations, longest_ends_, keeps_total_ ? total_ : 0);
  }

  /// Whether the curve, once rounded to Bezier segments, stays in the corridor and keeps the
  /// limits.
  bool prove() {
    Trajectory curve = to_trajectory(now_.spline, order_of(request_.options));
    result_.violation = worst_violation(curve, request_.limits);
    outside_ = segments_not_contained(curve, corridor_, now_.contacts.crossings);
    if (!outside_.empty()) return false;
    if (request_.rest_to_rest() && !keeps_total_) {
      // A change of pace leaves the path as it is, but pays for one excess along all of it.
      const bool is_tight = result_.violation.time_scale < 1.02;
      scale_to_limits(curve, request_.limits);
      if (!result_.trajectory || duration(curve) < duration(*result_.trajectory)) {
        result_.trajectory = std::move(curve);
      }
      return is_tight;
    }
    if (result_.violation.ratio > max_ratio) return false;
    result_.trajectory = std::move(curve);
    return true;
  }

  /// Halves the segments that leave the corridor, as far as `max_segments` allows.
  void refine() {
    const int segments = now_.spline.segments();
    const int spare = request_.options.max_segments.value_or(2 * segments) - segments;
    if (std::ssize(outside_) > spare) outside_.resize(spare);
    std::vector<bool> chosen(segments);
    for (const int segment : outside_) chosen[segment] = true;
    for (double& time : now_.contacts.crossings) {
      const int segment = std::min(static_cast<int>(time), segments - 1);
      const auto added = std::ranges::lower_bound(outside_, segment) - outside_.begin();
      time += static_cast<double>(added) + (chosen[segment] ? time - segment : 0);
    }
    now_.spline = with_segments_halved(now_.spline, chosen);
    weigh_segments();
  }

  const Corridor& corridor_;
  const Request& request_;
  bool keeps_total_;
  double total_;
  std::array<double, 2> longest_ends_;
  PenaltySettings settings_;
  ContactFinder<Dim> finder_;
  PenaltyFunction<Dim, States> function_;
  NewtonSystem<Dim, States> system_;
  Iterate now_;
  Iterate trial_{};
  std::vector<double> step_;
  std::vector<int> outside_;
  SplineResult result_;
};

template <int Dim>
SplineResult search_in(const Corridor& corridor, const Request& request, Guess guess) {
  if constexpr (Dim != any_dimension) {
    if (guess.spline.states == 4) {
      return SplineSearch<Dim, 4>(corridor, request, std::move(guess)).run();
    }
  }
  return SplineSearch<Dim, any_dimension>(corridor, request, std::move(guess)).run();
}

}  // namespace

SplineResult search_spline(const Corridor& corridor, const Request& request, Guess guess) {
  if (corridor.dimension() == 2) return search_in<2>(corridor, request, std::move(guess));
  if (corridor.dimension() == 3) return search_in<3>(corridor, request, std::move(guess));
  return search_in<any_dimension>(corridor, request, std::move(guess));
}

}  // namespace bubblecover::detail
