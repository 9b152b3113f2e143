#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/request.hpp"

/// First guesses at durations, from which the search starts.
namespace bubblecover::detail {

/// The distance between each segment's ends, but at least a millionth of its bubble's radius.
std::vector<double> chord_lengths(const Trajectory& path, const Corridor& corridor);

/// For each bubble, the length of its piece of a short path that spreads evenly over them.
std::vector<double> piece_lengths(const Corridor& corridor, const Request& request);

/// A trapezoidal velocity profile: the cruise speed, and the acceleration up to it. Both are
/// positive and finite.
struct TrapezoidProfile {
  double speed;
  double acceleration;

  double ramp_seconds() const { return speed / acceleration; }
};

/// The profile that the limits allow, or without limits, one at the average speed over the
/// corridor's total duration.
TrapezoidProfile estimate_profile(const Corridor& corridor, const Request& request,
                                  const std::vector<double>& lengths);

/// The time spent on each piece when following the profile: accelerate, cruise, brake.
std::vector<double> profile_durations(const std::vector<double>& lengths,
                                      const TrapezoidProfile& profile, const Ends& ends);

/// Shortens the durations next to each moving end, so that a robot that keeps the end's velocity
/// stays in the bubbles.
Corridor shortened_for_coasting(Corridor corridor, const Ends& ends);

/// Repeats the end bubbles, and those that last long, so that a flight has segments in which to
/// speed up, cruise and slow down within one bubble.
Corridor with_repeated_bubbles(Corridor corridor, const TrapezoidProfile& profile);

/// Adds segments at each moving end in which to brake and come back.
Corridor with_braking_segments(Corridor corridor, const TrapezoidProfile& profile,
                               const Ends& ends);

}  // namespace bubblecover::detail
