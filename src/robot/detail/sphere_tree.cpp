#include "bubblecover/robot/detail/sphere_tree.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

using Spheres = std::span<Ball<3>>;

// A node with more spheres than this has groups of them as its children.
constexpr std::size_t max_leaves = 6;

// Badoiu and Clarkson's iteration: ever shorter steps towards the farthest point.
Ball<3> enclose(Spheres spheres) {
  constexpr int steps = 24;
  Ball<3> best{{}, HUGE_VAL};
  Point<3> center = spheres[0].center;
  for (int step = 1; step <= steps; ++step) {
    const auto reach = [&](const Ball<3>& ball) {
      return distance(center, ball.center) + ball.radius;
    };
    const Ball<3>& farthest = *std::ranges::max_element(spheres, {}, reach);
    const double radius = reach(farthest);
    if (radius < best.radius) best = {center, radius};
    const double apart = distance(center, farthest.center);
    if (apart == 0) break;
    center = center + (radius / apart / (step + 1)) * (farthest.center - center);
  }
  return best;
}

// At the median of the widest axis.
std::array<Spheres, 2> halve(Spheres spheres) {
  auto box = Box<3>::empty();
  for (const Ball<3>& sphere : spheres) box.include(sphere.center);
  const Point<3> size = box.size();
  const auto axis = static_cast<int>(std::ranges::max_element(size) - size.begin());
  std::ranges::stable_sort(spheres, {}, [&](const Ball<3>& ball) { return ball.center[axis]; });
  return {spheres.first(spheres.size() / 2), spheres.subspan(spheres.size() / 2)};
}

std::vector<Spheres> divide(Spheres spheres) {
  std::vector<Spheres> groups;
  if (spheres.size() <= max_leaves) {
    for (std::size_t i = 0; i < spheres.size(); ++i) groups.push_back(spheres.subspan(i, 1));
    return groups;
  }
  for (const Spheres half : halve(spheres)) {
    if (half.size() <= max_leaves) {
      groups.push_back(half);
    } else {
      for (const Spheres quarter : halve(half)) groups.push_back(quarter);
    }
  }
  return groups;
}

}  // namespace

std::vector<SphereNode> make_sphere_tree(std::vector<Ball<3>> spheres) {
  std::vector<Spheres> groups{spheres};
  std::vector<SphereNode> nodes;
  while (nodes.size() < groups.size()) {
    const Spheres group = groups[nodes.size()];
    SphereNode& node = nodes.emplace_back(SphereNode{enclose(group)});
    if (group.size() == 1) continue;
    node.first_child = static_cast<int>(groups.size());
    for (const Spheres part : divide(group)) groups.push_back(part);
    node.children = static_cast<int>(groups.size()) - node.first_child;
  }
  return nodes;
}

}  // namespace bubblecover::detail
