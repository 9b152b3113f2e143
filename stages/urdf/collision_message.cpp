#include "bubblecover/stages/urdf/collision_message.hpp"

#include <fmt/format.h>

#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"

namespace bubblecover {
namespace {

std::string rounded_position(Point<3> point) {
  for (double& x : point) x = std::round(1000 * x) / 1000 + 0.0;
  return format_position(point);
}

std::string describe_contact(const RobotLink& link, const NearestObstacle& nearest,
                             const UrdfWorld& world) {
  const auto& [center, radius] = nearest.sphere;
  const double to_map = world.exact->distance(center);
  const Box<3>& bounds = world.exact->bounds();
  if (bounds.depth(center) <= to_map && to_map < radius) {
    return fmt::format(
        "reaching beyond the map's bounds, {} to {}, which act as walls; ingest.bounds replaces "
        "them",
        format_position(bounds.min), format_position(bounds.max));
  }
  const std::string object = world.scene ? nearest_object(*world.scene, center) : "";
  const std::string obstacle = object.empty() ? "an obstacle at " + rounded_position(nearest.point)
                                              : fmt::format("\"{}\"", excerpt(object));
  if (to_map <= 0) {
    return object.empty() ? fmt::format("at {}, which is not in the map's free space",
                                        rounded_position(center))
                          : "inside " + obstacle;
  }
  const double gap = to_map - radius + link.padding;
  if (gap < 0) return fmt::format("overlapping {} by {:.3g} m", obstacle, -gap);
  const std::string where = fmt::format("{:.3g} m from {}", gap, obstacle);
  if (gap < link.padding) return fmt::format("{}, but its padding is {} m", where, link.padding);
  if (nearest.clearance > 0) return where + ", which is too near to prove it free";
  return fmt::format("{}, but the fitted field reads {:.3g} m less there; see fit", where,
                     to_map - radius - nearest.clearance);
}

}  // namespace

std::string describe_collision(const JointSpace& space, const UrdfWorld& world,
                               std::span<const double> pose) {
  const RobotModel& model = space.robot();
  if (std::optional<std::string> why = why_invalid(model, pose)) return std::move(*why);
  const NearestObstacle nearest = space.nearest_obstacle(pose);
  const std::vector<Placement<3>> poses = link_poses(model, pose);
  const auto gap_of = [&](std::array<int, 2> pair) { return link_distance(model, poses, pair); };
  const auto pair = std::ranges::min_element(model.checked_pairs, {}, gap_of);
  if (pair != model.checked_pairs.end() && gap_of(*pair) < nearest.clearance) {
    return fmt::format(R"(has "{}" {:.3g} m from "{}", which is too near to prove it free)",
                       model.links[(*pair)[0]].name, gap_of(*pair), model.links[(*pair)[1]].name);
  }
  if (nearest.link < 0) return "";
  const RobotLink& link = model.links[nearest.link];
  return fmt::format("has \"{}\" {}{}", link.name, describe_contact(link, nearest, world),
                     is_fixed_in_map(model, nearest.link) && nearest.clearance < 0
                         ? "; that link never moves, and robot.touch_links would allow this"
                         : "");
}

}  // namespace bubblecover
