#pragma once

#include <vector>

#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// A sphere of the robot, or one that encloses those below it.
struct SphereNode {
  Ball<3> ball;
  int first_child = 0;
  int children = 0;
};

/// A bounding volume hierarchy over one or more spheres, with the root first.
std::vector<SphereNode> make_sphere_tree(std::vector<Ball<3>> spheres);

}  // namespace bubblecover::detail
