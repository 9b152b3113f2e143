#pragma once

#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/stages/urdf/touching_links.hpp"

namespace bubblecover {

/// Names the joint that is beyond its limits, or else the two links or the link and the obstacle
/// that come nearest, in words that follow "the start". `space` may be on a fitted field of
/// `world`.
std::string describe_collision(const JointSpace& space, const UrdfWorld& world,
                               std::span<const double> pose);

}  // namespace bubblecover
