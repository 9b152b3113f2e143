#include "bubblecover/trajectory/detail/initial_durations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/fixed_durations.hpp"

namespace bubblecover::detail {
namespace {

double speed_at(const End& end) {
  return end.moves() ? norm(end.velocity.data(), static_cast<int>(end.velocity.size())) : 0;
}

double faster_end_speed(const Ends& ends) { return std::max(speed_at(ends[0]), speed_at(ends[1])); }

/// The time to travel `length` from an initial `speed`, accelerating up to the profile's speed.
double seconds_to_cover(double length, double speed, const TrapezoidProfile& profile) {
  const double cruise = std::max(speed, profile.speed);
  const double reached =
      std::min(cruise, std::sqrt(speed * speed + 2 * profile.acceleration * length));
  const double accelerating = (reached - speed) / profile.acceleration;
  return accelerating + (length - accelerating * (speed + reached) / 2) / cruise;
}

/// A rough lower bound on the path length with a moving end, however near the goal is to the start.
double min_path_length(const Corridor& corridor, const Request& request) {
  if (request.rest_to_rest()) return 0;
  const double speed = faster_end_speed(request.ends);
  double braking = 0;
  for (const Limit& limit : request.limits) {
    if (limit.derivative == 2) braking = std::max(braking, speed * speed / limit.inner_radius());
  }
  const double radius = std::min(corridor.radii.front(), corridor.radii.back());
  return std::clamp(braking, 0.02 * radius, radius);
}

/// Inserts a copy of `bubble` before the one at `index`.
void repeat_bubble(Corridor& corridor, int bubble, int index, double seconds) {
  insert_bubble(corridor, index, center(corridor, bubble), corridor.radii[bubble], seconds);
}

}  // namespace

std::vector<double> chord_lengths(const Trajectory& path, const Corridor& corridor) {
  std::vector<double> lengths;
  for (std::size_t index = 0; index < path.segments(); ++index) {
    const double* from = path.segment(index).data();
    lengths.push_back(std::max(distance(from, from + path.order * path.dimension, path.dimension),
                               1e-6 * corridor.radii[index]));
  }
  return lengths;
}

std::vector<double> piece_lengths(const Corridor& corridor, const Request& request) {
  const TrajectoryOptions options{.objective = Objective::velocity, .tolerance = 1e-3};
  Corridor timed = corridor;
  timed.durations = corridor.radii;
  std::vector<double> lengths = chord_lengths(
      solve_for_durations(timed, {options, corridor.dimension()}).trajectory.value(), corridor);
  // Where the path doubles back, a piece has no length, but the turn takes time.
  const double mean = sum_of(lengths) / bubble_count(corridor);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = std::max(lengths[i], 0.1 * std::min(mean, corridor.radii[i]));
  }
  const double scale = std::max(1.0, min_path_length(corridor, request) / sum_of(lengths));
  for (double& length : lengths) length *= scale;
  return lengths;
}

TrapezoidProfile estimate_profile(const Corridor& corridor, const Request& request,
                                  const std::vector<double>& lengths) {
  constexpr double unlimited = std::numeric_limits<double>::infinity();
  const double length = sum_of(lengths);
  const double end_speed = faster_end_speed(request.ends);
  TrapezoidProfile profile{request.limits.empty() ? length / sum_of(corridor.durations) : unlimited,
                           unlimited};
  for (const Limit& limit : request.limits) {
    double& most = limit.derivative == 1 ? profile.speed : profile.acceleration;
    most = std::min(most, limit.inner_radius());
  }
  profile.speed =
      std::min(profile.speed, std::sqrt(end_speed * end_speed + profile.acceleration * length));
  // Acceleration far above what a turn within an average bubble needs saves almost no time.
  const double radius = sum_of(corridor.radii) / bubble_count(corridor);
  const double turning =
      profile.speed * profile.speed / (end_speed > 0 ? radius : std::min(radius, length / 4));
  profile.acceleration =
      profile.acceleration == unlimited ? turning : std::min(profile.acceleration, 8 * turning);
  return profile;
}

std::vector<double> profile_durations(const std::vector<double>& lengths,
                                      const TrapezoidProfile& profile, const Ends& ends) {
  const double total = sum_of(lengths);
  std::vector<double> durations;
  double before = 0;
  for (const double length : lengths) {
    const auto seconds_from = [&](const End& end, double away) {
      return seconds_to_cover(away + length, speed_at(end), profile) -
             seconds_to_cover(away, speed_at(end), profile);
    };
    durations.push_back(std::max({seconds_from(ends[0], before),
                                  seconds_from(ends[1], std::max(0.0, total - before - length))}));
    before += length;
  }
  return durations;
}

Corridor shortened_for_coasting(Corridor corridor, const Ends& ends) {
  const int count = bubble_count(corridor);
  for (const int side : {0, 1}) {
    if (speed_at(ends[side]) == 0) continue;
    const std::vector<double>& position = side == 0 ? corridor.start : corridor.goal;
    for (int passed = 1; passed < count; ++passed) {
      const int bubble = side == 0 ? passed - 1 : count - passed;
      const double exit_seconds =
          seconds_to_leave({center(corridor, bubble), position.size()}, corridor.radii[bubble],
                           position, ends[side].velocity);
      if (exit_seconds == 0) break;
      const auto durations = std::span(corridor.durations).subspan(side * bubble, passed);
      const double scale = std::min(1.0, 0.9 * exit_seconds / sum_of(durations));
      for (double& seconds : durations) seconds *= scale;
    }
  }
  return corridor;
}

Corridor with_repeated_bubbles(Corridor corridor, const TrapezoidProfile& profile) {
  const int last = bubble_count(corridor) - 1;
  const double ramp = profile.ramp_seconds();
  for (int bubble = last; bubble >= 0; --bubble) {
    const double seconds = corridor.durations[bubble];
    const int min_pieces = (bubble == 0 ? 1 : 0) + (bubble == last ? 1 : 0) + 1;
    const int pieces = std::max(min_pieces, static_cast<int>(std::min(3.0, seconds / ramp + 0.5)));
    const double outer = pieces == 3 ? std::min(seconds / 3, 1.5 * ramp) : seconds / pieces;
    corridor.durations[bubble] = outer;
    if (pieces == 3) repeat_bubble(corridor, bubble, bubble, seconds - 2 * outer);
    if (pieces > 1) repeat_bubble(corridor, bubble, bubble, outer);
  }
  // An end fixes half the control points of its segment, which is too few for a whole ramp.
  for (const int end : {bubble_count(corridor) - 1, 0}) {
    if (corridor.durations[end] < 0.5 * ramp) continue;
    corridor.durations[end] /= 2;
    repeat_bubble(corridor, end, end, corridor.durations[end]);
  }
  return corridor;
}

Corridor with_braking_segments(Corridor corridor, const TrapezoidProfile& profile,
                               const Ends& ends) {
  for (const int side : {0, 1}) {
    if (!ends[side].moves()) continue;
    const double braking =
        std::max(speed_at(ends[side]) / profile.acceleration, 0.1 * profile.ramp_seconds());
    for (const double share : {1.0, 0.8, 0.2}) {
      const int count = bubble_count(corridor);
      repeat_bubble(corridor, side * (count - 1), side * count, share * braking);
    }
  }
  return corridor;
}

}  // namespace bubblecover::detail
