#pragma once

#include <array>
#include <vector>

#include "bubblecover/trajectory/detail/hermite_spline.hpp"
#include "bubblecover/trajectory/detail/request.hpp"
#include "bubblecover/trajectory/detail/speed_profile.hpp"

namespace bubblecover::detail {

/// Where the search for a spline starts. The curve has the states that are given at its ends, but
/// may leave the corridor and exceed the limits.
struct Guess {
  HermiteSpline spline;
  /// When it passes from each bubble to the next, as a segment's number plus a fraction.
  std::vector<double> crossings;
  /// The longest that the first and the last segment may last before the control points that the
  /// ends fix exceed a limit.
  std::array<double, 2> longest_ends;
  /// The typical speed, acceleration and size of a manoeuvre.
  TrapezoidProfile profile;
  double length_scale;
  /// A factor on the search's first penalty.
  double penalty_factor = 1;
};

struct GuessOptions {
  /// A factor on the number of segments.
  double density = 1;
  /// Whether the robot brakes fully at each moving end, as if it were heading the wrong way.
  bool overshoots = false;
  /// Whether the search keeps near the limits from its first step on. With moving ends, a range of
  /// impossible durations may lie between a direct flight and one that turns round, and a light
  /// penalty lets the search slide into it. It also gets shorter segments at the ends, which leave
  /// more room to stop accelerating just below the top speed.
  bool is_cautious = false;
};

/// A spline of at most `max_segments` along a short route through the corridor. Segments are short
/// where the velocity changes, and long elsewhere. Without
/// limits, it takes the corridor's total duration.
Guess first_guess(const Corridor& corridor, const Request& request, int states,
                  const GuessOptions& options);

/// Shortens the first and the last duration to `longest_ends`. Unless `total` is 0, scales the
/// others so that all add up to it.
void fit_durations(std::vector<double>& durations, std::array<double, 2> longest_ends,
                   double total);

}  // namespace bubblecover::detail
