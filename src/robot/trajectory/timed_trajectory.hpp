#pragma once

#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {

/// A trajectory near a polyline, from rest to rest and at least C2. It is proved free, and keeps
/// each joint's limits over the whole curve. docs/robot_trajectories.md has the method.
///
/// `corners` is laid out as [corner][joint], and its edges must be free. There is always a result:
/// at worst it stops at corners. It has not `converged` if it does so because `effort` ran out.
/// The options must pass `validate_for_joints`. `cost` is the objective's value, which is not
/// minimised, so there is no `lower_bound`.
TrajectorySolution timed_trajectory(std::span<const double> corners, const JointSpace& space,
                                    const TrajectoryOptions& options, ProofEffort& effort);

}  // namespace bubblecover
