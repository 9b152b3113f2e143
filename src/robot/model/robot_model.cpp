#include "bubblecover/robot/model/robot_model.hpp"

#include <fmt/format.h>

#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {

Placement<3> joint_placement(JointMotion motion, const Point<3>& axis, double value) {
  Placement<3> placement;
  if (motion == JointMotion::prismatic) placement.offset = value * axis;
  if (motion != JointMotion::revolute) return placement;
  const auto [sin, cos] = portable::sincos(value);
  for (Point<3>& column : placement.axes) {
    const Point<3> along = dot(axis, column) * axis;
    column = along + cos * (column - along) + sin * cross(axis, column);
  }
  return placement;
}

std::vector<Placement<3>> link_poses(const RobotModel& robot, std::span<const double> values) {
  std::vector<Placement<3>> poses;
  poses.reserve(robot.links.size());
  for (const RobotLink& link : robot.links) {
    Placement<3> pose = link.origin.then(link.parent < 0 ? robot.base : poses[link.parent]);
    if (link.variable >= 0) {
      const double value = link.multiplier * values[link.variable] + link.offset;
      pose = joint_placement(link.motion, link.axis, value).then(pose);
    }
    poses.push_back(pose);
  }
  return poses;
}

std::vector<Ball<3>> placed_spheres(const RobotModel& robot, std::span<const Placement<3>> poses) {
  std::vector<Ball<3>> spheres;
  spheres.reserve(robot.spheres.size());
  for (int link = 0; link < std::ssize(robot.links); ++link) {
    for (const auto& [center, radius] : robot.spheres_of(link))
      spheres.push_back({poses[link].apply(center), radius});
  }
  return spheres;
}

double link_distance(const RobotModel& robot, std::span<const Placement<3>> poses,
                     std::array<int, 2> pair) {
  double least = std::numeric_limits<double>::infinity();
  for (const Ball<3>& first : robot.spheres_of(pair[0])) {
    const Point<3> center = poses[pair[1]].undo(poses[pair[0]].apply(first.center));
    for (const Ball<3>& second : robot.spheres_of(pair[1]))
      least = std::min(least, distance(center, second.center) - first.radius - second.radius);
  }
  return least;
}

namespace {

// A ball that holds `ball` for every value of the link's joint, in the parent's frame.
Ball<3> swept_by_joint(Ball<3> ball, const RobotLink& link, const RobotModel& robot) {
  if (link.motion == JointMotion::revolute) {
    const Point<3> on_axis = dot(ball.center, link.axis) * link.axis;
    ball = {on_axis, ball.radius + distance(ball.center, on_axis)};
  } else if (link.motion == JointMotion::prismatic) {
    const PlannedJoint& joint = robot.joints[link.variable];
    const double middle = link.multiplier * (joint.lower + joint.upper) / 2 + link.offset;
    ball = {ball.center + middle * link.axis,
            ball.radius + std::abs(link.multiplier) * (joint.upper - joint.lower) / 2};
  }
  return {link.origin.apply(ball.center), ball.radius};
}

}  // namespace

Box<3> reach_box(const RobotModel& robot) {
  Box<3> box{robot.base.offset, robot.base.offset};
  for (int link = 0; link < std::ssize(robot.links); ++link) {
    for (Ball<3> ball : robot.spheres_of(link)) {
      for (int above = link; above >= 0; above = robot.links[above].parent)
        ball = swept_by_joint(ball, robot.links[above], robot);
      const auto half_size = Point<3>::filled(3, ball.radius + robot.links[link].padding);
      box.include(robot.base.apply(ball.center) - half_size);
      box.include(robot.base.apply(ball.center) + half_size);
    }
  }
  return box;
}

std::optional<std::string> why_invalid(const RobotModel& robot, std::span<const double> values) {
  for (std::size_t i = 0; i < robot.joints.size(); ++i) {
    const PlannedJoint& joint = robot.joints[i];
    if (joint.is_continuous ? std::isfinite(values[i])
                            : values[i] >= joint.lower && values[i] <= joint.upper) {
      continue;
    }
    return fmt::format("has \"{}\" at {}, outside its limits of {} to {}", joint.name, values[i],
                       joint.lower, joint.upper);
  }
  const std::vector<Placement<3>> poses = link_poses(robot, values);
  for (const std::array<int, 2>& pair : robot.checked_pairs) {
    const double gap = link_distance(robot, poses, pair);
    if (gap >= 0) continue;
    return fmt::format(R"(has "{}" and "{}" overlapping by {:.3g} m)", robot.links[pair[0]].name,
                       robot.links[pair[1]].name, -gap);
  }
  return std::nullopt;
}

}  // namespace bubblecover
