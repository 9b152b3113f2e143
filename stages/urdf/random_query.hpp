#pragma once

#include <optional>

#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover {

/// A start and a goal that are provably connected, found with no planner. The start is uniform
/// among the poses whose ball has a radius above `clearance`. The goal is the end of a random walk
/// from it over such poses, along straight edges that are proved free. Empty if 100,000 draws find
/// no start, or none of 100 walks ends `min_distance` or more from its start.
std::optional<Query<any_dimension>> draw_joint_query(const JointSpace& space, Random& random,
                                                     double clearance, double min_distance);

}  // namespace bubblecover
