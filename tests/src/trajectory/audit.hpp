#pragma once

#include "bubblecover/trajectory/optimize.hpp"

/// Checks on a trajectory that use its control points and none of the library's code.
namespace bubblecover::testing {

/// How many segments have a control point outside their bubble, by any amount. Copies of the start
/// and the goal do not count, since those may be given a rounding error outside.
int segments_outside(const Corridor& corridor, const Trajectory& trajectory);

/// Whether 200 points of each segment each lie in one of the bubbles, up to rounding.
bool stays_in_bubbles(const Corridor& corridor, const Trajectory& trajectory);

/// The largest norm of a derivative's control points.
double peak(const Trajectory& trajectory, int derivative);

/// The largest jump in derivatives 0 to `continuity`, with the start before the trajectory and the
/// goal after it, at rest unless `ends` gives their motion.
struct Jump {
  /// As a share of that derivative's largest control point.
  double relative = 0;
  /// In units of the jump that rounding each coordinate once can cause.
  double roundings = 0;
};

Jump largest_jump(const Corridor& corridor, const Trajectory& trajectory, int continuity,
                  const TrajectoryOptions& ends = {});

/// The objective's value, integrated in closed form.
double cost_of(const Trajectory& trajectory, Objective objective);

}  // namespace bubblecover::testing
