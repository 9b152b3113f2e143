#include "bubblecover/robot/audit/sphere_tree.hpp"

#include <algorithm>

namespace bubblecover::detail {

SphereTree::SphereTree(const RobotModel& robot) : nodes(robot.links.size()) {
  std::vector<Ball<3>> spheres = robot.spheres;
  for (std::size_t link = 0; link < robot.links.size(); ++link) {
    const RobotLink& own = robot.links[link];
    if (own.sphere_count > 0)
      build(link, std::span(spheres).subspan(own.first_sphere, own.sphere_count));
  }
}

void SphereTree::build(std::size_t node, std::span<Ball<3>> spheres) {
  if (spheres.size() == 1) {
    nodes[node].ball = spheres[0];
    return;
  }
  Box<3> centers{spheres[0].center, spheres[0].center};
  for (const Ball<3>& sphere : spheres) centers.include(sphere.center);
  Ball<3> ball{0.5 * (centers.min + centers.max), 0};
  for (const Ball<3>& sphere : spheres)
    ball.radius = std::max(ball.radius, distance(ball.center, sphere.center) + sphere.radius);

  const Point<3> size = centers.max - centers.min;
  const auto axis = static_cast<int>(std::ranges::max_element(size) - size.begin());
  std::ranges::stable_sort(spheres, {}, [&](const Ball<3>& each) { return each.center[axis]; });
  const std::size_t child = nodes.size();
  nodes[node] = {ball, static_cast<int>(child)};
  nodes.resize(child + 2);
  build(child, spheres.first(spheres.size() / 2));
  build(child + 1, spheres.subspan(spheres.size() / 2));
}

}  // namespace bubblecover::detail
