#include "bubblecover/trajectory/detail/first_guess.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/route.hpp"

namespace bubblecover::detail {
namespace {

using Numbers = std::vector<double>;

/// For each sample of the motion, how many segments should lie before it.
Numbers segments_before(const SpeedProfile& motion, double ramp_seconds) {
  const std::size_t count = motion.effort.size();
  Numbers seconds(count);
  for (std::size_t i = 0; i < count; ++i) {
    seconds[i] = 1 / std::max({1.4 * std::sqrt(motion.effort[i]) / ramp_seconds,
                               0.8 * motion.turn_rates[i], 1 / motion.times.back()});
  }
  // Neighbours should not differ much in duration.
  const auto limit_growth = [&](std::size_t from, std::size_t to) {
    const double apart =
        (motion.times[std::max(from, to) + 1] - motion.times[std::min(from, to)]) / 2;
    seconds[to] = std::min(seconds[to], seconds[from] + 0.7 * apart);
  };
  for (std::size_t i = 1; i < count; ++i) limit_growth(i - 1, i);
  for (std::size_t i = count - 1; i > 0; --i) limit_growth(i, i - 1);
  Numbers before{0};
  for (std::size_t i = 0; i < count; ++i) {
    before.push_back(before.back() + (motion.times[i + 1] - motion.times[i]) / seconds[i]);
  }
  return before;
}

/// If an end allows only a very short segment: how long after it to put extra junctions, so that
/// the durations grow by steps towards `usual`.
Numbers graded_times(double longest, double usual) {
  Numbers times;
  double time = longest;
  while (time < 0.5 * usual && times.size() < 4) {
    times.push_back(time);
    time *= 4;
  }
  return times;
}

/// The times of at most `most` + 1 junctions, from 0 to the motion's end.
Numbers junction_times(const SpeedProfile& motion, double ramp_seconds, double density, int most,
                       std::array<double, 2> longest_ends) {
  const Numbers before = segments_before(motion, ramp_seconds);
  const auto spread = [&](int count) {
    Numbers times;
    for (int junction = 0; junction <= count; ++junction) {
      times.push_back(interpolate(before, motion.times, before.back() * junction / count));
    }
    return times;
  };
  const double wanted = std::max(3.0, std::ceil(density * before.back()));
  const int count = static_cast<int>(std::min<double>(most, wanted));
  Numbers times = spread(count);
  const Numbers first = graded_times(longest_ends[0], times[1]);
  const Numbers last = graded_times(longest_ends[1], times.back() - times.end()[-2]);
  const int room = most - static_cast<int>(first.size() + last.size());
  if (room < 2) return times;
  if (room < count) times = spread(room);
  times.insert(times.begin() + 1, first.begin(), first.end());
  for (const double time : Numbers(last.rbegin(), last.rend())) {
    times.insert(times.end() - 1, times.back() - time);
  }
  return times;
}

/// The derivatives from the first on at the start or the goal, with time reversed at the goal.
Numbers end_derivatives(const Request& request, int side, int states, int dimension) {
  const End& end = request.ends[side];
  Numbers derivatives = end.velocity;
  derivatives.insert(derivatives.end(), end.acceleration.begin(), end.acceleration.end());
  derivatives.insert(derivatives.end(), end.higher.begin(), end.higher.end());
  derivatives.resize((states - 1) * dimension);
  return derivatives;
}

/// The longest duration for which the control points that an end fixes keep the limits, less a
/// little for rounding.
double longest_end_segment(const Request& request, int side, int states, int n, double total) {
  if (!request.ends[side].moves()) return INFINITY;
  const int pinned = continuity_of(request.options) + 1;
  const HermiteBasis basis(states);
  const std::array rows{basis.bezier(1), basis.bezier(2)};
  const Numbers derivatives = end_derivatives(request, side, states, n);
  Numbers point(n);
  const auto fits = [&](double seconds) {
    for (const Limit& limit : request.limits) {
      for (int k = 1; k + limit.derivative < pinned; ++k) {
        std::ranges::fill(point, 0.0);
        double power = 1;
        for (int d = limit.derivative; d < pinned; ++d, power *= seconds) {
          const double weight = power * rows[limit.derivative - 1][k][d];
          for (int i = 0; i < n; ++i) point[i] += weight * derivatives[(d - 1) * n + i];
        }
        if (limit.ratio(point.data()) > 1 + (max_ratio - 1) / 2) return false;
      }
    }
    return true;
  };
  double seconds = 1e-6 * total;
  while (fits(1.25 * seconds)) {
    seconds *= 1.25;
    if (seconds > 10 * total) return INFINITY;
  }
  return 0.95 * seconds;
}

/// Junctions on the route, with the velocities and accelerations of parabolas through three each.
HermiteSpline spline_along(const Route& route, const SpeedProfile& motion, const Numbers& times,
                           const Numbers& durations, int states) {
  const int n = route.dimension;
  HermiteSpline spline{n, states, durations, Numbers(times.size() * states * n)};
  for (int junction = 0; junction <= spline.segments(); ++junction) {
    route.write_position(interpolate(motion.times, motion.distances, times[junction]),
                         spline.state(junction));
  }
  for (int junction = 1; junction < spline.segments(); ++junction) {
    const double before = durations[junction - 1];
    const double after = durations[junction];
    for (int i = 0; i < n; ++i) {
      const double in = (spline.state(junction)[i] - spline.state(junction - 1)[i]) / before;
      const double out = (spline.state(junction + 1)[i] - spline.state(junction)[i]) / after;
      spline.state(junction, 1)[i] = (in * after + out * before) / (before + after);
      if (states > 2) spline.state(junction, 2)[i] = 2 * (out - in) / (before + after);
    }
  }
  return spline;
}

void set_ends(const Corridor& corridor, const Request& request, HermiteSpline& spline) {
  const int n = spline.dimension;
  for (const int side : {0, 1}) {
    double* state = spline.state(side * spline.segments());
    std::ranges::copy(side == 0 ? corridor.start : corridor.goal, state);
    const Numbers derivatives = end_derivatives(request, side, spline.states, n);
    for (int i = 0; i < std::ssize(derivatives); ++i) {
      state[n + i] = side == 1 && i / n % 2 == 0 ? -derivatives[i] : derivatives[i];
    }
  }
}

}  // namespace

void fit_durations(Numbers& durations, std::array<double, 2> longest_ends, double total) {
  durations.front() = std::min(durations.front(), longest_ends[0]);
  durations.back() = std::min(durations.back(), longest_ends[1]);
  if (total == 0) return;
  const double scale = total / sum_of(durations);
  for (double& seconds : durations) seconds *= scale;
}

Guess first_guess(const Corridor& corridor, const Request& request, int states,
                  const GuessOptions& options) {
  const int n = corridor.dimension();
  const Route route = route_through(corridor, request, options.overshoots);
  const TrapezoidProfile profile = estimate_profile(corridor, request, route.length());
  const SpeedProfile motion =
      speed_profile(route, {0.95 * profile.speed, 0.65 * profile.acceleration},
                    request.ends[0].speed(), request.ends[1].speed());
  const double total = motion.times.back();
  const double end_share = options.is_cautious ? 0.3 : 1;
  const std::array longest_ends{end_share * longest_end_segment(request, 0, states, n, total),
                                end_share * longest_end_segment(request, 1, states, n, total)};
  // A segment of a lower order can do less, and without limits the velocity changes all the time.
  const double density =
      options.density * std::sqrt(4.0 / states) * (request.limits.empty() ? 1.4 : 1);
  const int enough = 10 * (bubble_count(corridor) + 4);
  const Numbers times =
      junction_times(motion, profile.ramp_seconds(), density,
                     std::min(enough, request.options.max_segments.value_or(enough)), longest_ends);

  Numbers durations;
  Numbers numbers{0};
  for (std::size_t junction = 1; junction < times.size(); ++junction) {
    durations.push_back(times[junction] - times[junction - 1]);
    numbers.push_back(static_cast<double>(junction));
  }
  fit_durations(durations, longest_ends, request.limits.empty() ? sum_of(corridor.durations) : 0);
  Guess guess{spline_along(route, motion, times, durations, states),
              {},
              longest_ends,
              profile,
              std::min(0.5 * profile.speed * profile.ramp_seconds(), route.length()),
              options.is_cautious ? 30.0 : 1.0};
  set_ends(corridor, request, guess.spline);
  for (int bubble = 0; bubble + 1 < bubble_count(corridor); ++bubble) {
    const double time =
        interpolate(motion.distances, motion.times, route.distances[overlap_corner(bubble)]);
    guess.crossings.push_back(interpolate(times, numbers, time));
  }
  return guess;
}

}  // namespace bubblecover::detail
