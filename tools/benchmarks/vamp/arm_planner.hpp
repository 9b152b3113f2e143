#pragma once

// VAMP's planner for its Panda and its Fetch, behind plain C++17 types. Only arm_planner.cpp
// includes VAMP's robots, which are slow to compile.

#include <functional>

#include "ball_planner.hpp"

namespace vamp_race {

struct ArmPath {
  /// As [corner][joint]. Empty if there is no path.
  std::vector<double> corners;
  /// By VAMP's own clocks, which leave out the allocation of its buffers.
  double seconds = 0;
  std::size_t nodes = 0;
};

/// RRT-Connect with Halton samples and VAMP's defaults for the robot, followed by the default
/// simplification. Deterministic. VAMP clears buffers of `max_nodes` entries first, so a tight
/// number keeps the caches warm.
using ArmPlanner = std::function<ArmPath(const std::vector<double>& start,
                                         const std::vector<double>& goal, std::size_t max_nodes)>;

/// `robot` is "panda" or "fetch". Of `scene`, only the cuboids and the capsules are used.
ArmPlanner make_arm_planner(const std::string& robot, const BallModel& scene);

}  // namespace vamp_race
