#include "bubblecover/stages/urdf/touching_links.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"

namespace bubblecover {
namespace {

bool scene_allows(const MoveItScene& scene, const std::string& link, const Point<3>& center) {
  const std::string object = nearest_object(scene, center);
  const auto entry = scene.allowed.pairs.find(std::minmax(link, object));
  if (entry != scene.allowed.pairs.end()) return entry->second;
  return scene.allowed.with_anything.contains(link) || scene.allowed.with_anything.contains(object);
}

}  // namespace

void allow_touch(RobotModel& model, std::span<const std::string> links) {
  for (const std::string& name : links) {
    const auto link = std::ranges::find(model.links, name, &RobotLink::name);
    if (link == model.links.end()) {
      std::vector<std::string> known;
      for (const RobotLink& each : model.links) known.push_back(each.name);
      throw InputError(fmt::format(R"(touch_links has "{}", which is not a link; {})",
                                   excerpt(name), suggest(name, known)));
    }
    link->ignores_obstacles = true;
  }
}

bool is_fixed_in_map(const RobotModel& model, int link) {
  while (link >= 0 && model.links[link].variable < 0) link = model.links[link].parent;
  return link < 0;
}

FixedLinks sort_fixed_links(const RobotModel& model, const UrdfWorld& world) {
  // Nearer than this, the audit could not tell the link from one that touches.
  constexpr double least_gap = 1e-4;
  const std::vector<Placement<3>> poses = link_poses(model, std::vector(model.joints.size(), 0.0));
  FixedLinks fixed;
  for (int number = 0; number < std::ssize(model.links); ++number) {
    const RobotLink& link = model.links[number];
    if (link.ignores_obstacles || !is_fixed_in_map(model, number)) continue;
    bool touches = false;
    bool collides = false;
    for (const Ball<3>& sphere : model.spheres_of(number)) {
      const Point<3> center = poses[number].apply(sphere.center);
      const double gap = world.exact->distance(center) - sphere.radius;
      touches = touches || gap < link.padding + least_gap;
      collides = collides || (world.scene && gap < -world.sphere_tolerance - least_gap &&
                              !scene_allows(*world.scene, link.name, center));
    }
    if (!collides) (touches ? fixed.supported : fixed.clear).push_back(number);
  }
  return fixed;
}

}  // namespace bubblecover
