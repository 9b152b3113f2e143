#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover::detail {
namespace {

constexpr int overlap_samples = 1000;

// Links without geometry, such as the inner ones of a wrist, are looked through. A slide is
// not, since it carries its link far away.
bool are_adjacent(const RobotModel& model, LinkPair pair) {
  int above = model.links[pair[1]].parent;
  while (above > pair[0] && model.links[above].sphere_count == 0 &&
         model.links[above].motion != JointMotion::prismatic)
    above = model.links[above].parent;
  return above == pair[0];
}

bool is_allowed(const RobotTree& tree, const RobotSetup& setup, const RobotModel& model,
                LinkPair pair) {
  const std::string& first = model.links[pair[0]].name;
  const std::string& second = model.links[pair[1]].name;
  const auto held = pair[1] - std::ssize(tree.links);
  if (held >= 0 && std::ranges::count(setup.held_objects[held].touch_links, first) > 0) return true;
  if (tree.srdf && tree.srdf->disabled.contains(pair)) return true;
  const auto entry = setup.allowed.pairs.find(std::minmax(first, second));
  if (entry != setup.allowed.pairs.end()) return entry->second;
  if (setup.allowed.with_anything.contains(first) || setup.allowed.with_anything.contains(second))
    return true;
  return !tree.srdf && held < 0 && are_adjacent(model, pair);
}

// For each link, the first of the links that it moves with as one body.
std::vector<int> rigid_bodies(const RobotModel& model) {
  std::vector<int> bodies;
  for (const RobotLink& link : model.links)
    bodies.push_back(link.variable >= 0 || link.parent < 0 ? static_cast<int>(bodies.size())
                                                           : bodies[link.parent]);
  return bodies;
}

// The search starts at the second link's sphere `hit`, and leaves there the one that overlaps,
// since it is likely to do so in the next pose too.
bool overlap(const RobotModel& model, std::span<const Placement<3>> poses, LinkPair pair,
             std::size_t& hit) {
  const std::span<const Ball<3>> spheres = model.spheres_of(pair[1]);
  for (std::size_t i = 0; i < spheres.size(); ++i, hit = (hit + 1) % spheres.size()) {
    const Ball<3>& first = spheres[hit];
    const Point<3> center = poses[pair[0]].undo(poses[pair[1]].apply(first.center));
    for (const Ball<3>& second : model.spheres_of(pair[0])) {
      const Point<3> gap = center - second.center;
      if (dot(gap, gap) < (first.radius + second.radius) * (first.radius + second.radius))
        return true;
    }
  }
  return false;
}

// A pair may come apart only at a limit, as fingers do, so some values are taken there.
std::vector<LinkPair> always_overlapping(const RobotModel& model, std::vector<LinkPair> pairs) {
  Random random(0);
  std::map<LinkPair, std::size_t> hits;
  std::vector<double> values(model.joints.size());
  for (int sample = 0; sample < overlap_samples && !pairs.empty(); ++sample) {
    for (std::size_t i = 0; const PlannedJoint& joint : model.joints)
      values[i++] = joint.lower +
                    std::clamp(random.uniform(-0.05, 1.05), 0.0, 1.0) * (joint.upper - joint.lower);
    const std::vector<Placement<3>> poses = link_poses(model, values);
    std::erase_if(pairs, [&](LinkPair pair) { return !overlap(model, poses, pair, hits[pair]); });
  }
  return pairs;
}

}  // namespace

void choose_checked_pairs(const RobotTree& tree, const RobotSetup& setup, RobotModel& model) {
  const std::vector<int> bodies = rigid_bodies(model);
  for (int first = 0; first < std::ssize(model.links); ++first) {
    if (model.links[first].sphere_count == 0) continue;
    for (int second = first + 1; second < std::ssize(model.links); ++second) {
      if (model.links[second].sphere_count > 0 && bodies[first] != bodies[second] &&
          !is_allowed(tree, setup, model, {first, second})) {
        model.checked_pairs.push_back({first, second});
      }
    }
  }
  std::vector<std::string> names;
  bool has_fitted_spheres = false;
  for (const LinkPair& pair : always_overlapping(model, model.checked_pairs)) {
    std::erase(model.checked_pairs, pair);
    names.push_back(
        fmt::format(R"("{}" and "{}")", model.links[pair[0]].name, model.links[pair[1]].name));
    for (const int link : pair) {
      for (const CollisionShape& shape : model.links[link].shapes)
        has_fitted_spheres = has_fitted_spheres || shape.kind != CollisionShape::Kind::sphere;
    }
  }
  if (names.empty()) return;
  model.warnings.push_back(fmt::format(
      "these links overlap in each of {} random poses, and are not checked against each other: "
      "{}{}",
      overlap_samples, fmt::join(names, "; "),
      has_fitted_spheres ? "; if only their spheres do, lower robot.sphere_tolerance" : ""));
}

}  // namespace bubblecover::detail
