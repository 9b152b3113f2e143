#pragma once

#include <numbers>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover {

using Pose = Point<any_dimension>;

inline std::shared_ptr<const Field<3>> world_of(std::vector<Ball<3>> balls) {
  Map<3> map;
  map.bounds = {Point<3>::filled(3, -20), Point<3>::filled(3, 20)};
  map.balls = std::move(balls);
  return make_exact_field(map);
}

inline std::shared_ptr<const Field<3>> random_world(Random& random, int balls) {
  std::vector<Ball<3>> obstacles;
  obstacles.reserve(balls);
  for (int i = 0; i < balls; ++i)
    obstacles.push_back({random.uniform(0.4, 1) * random.direction<3>(), random.uniform(0, 0.15)});
  return world_of(obstacles);
}

inline RobotLink& add_link(RobotModel& robot, int parent, const std::vector<Ball<3>>& spheres) {
  robot.links.push_back({.name = "link" + std::to_string(robot.links.size()),
                         .parent = parent,
                         .first_sphere = static_cast<int>(robot.spheres.size()),
                         .sphere_count = static_cast<int>(spheres.size())});
  robot.spheres.insert(robot.spheres.end(), spheres.begin(), spheres.end());
  return robot.links.back();
}

inline void add_joint(RobotModel& robot, JointMotion motion, const Point<3>& axis, double range) {
  RobotLink& link = robot.links.back();
  link.motion = motion;
  link.axis = axis;
  link.variable = static_cast<int>(robot.joints.size());
  robot.joints.push_back({"joint" + std::to_string(link.variable), -range, range});
}

/// A ball of radius 0.1 whose joints are its x and y.
inline RobotModel gantry() {
  RobotModel robot;
  add_link(robot, -1, {});
  add_link(robot, 0, {});
  add_joint(robot, JointMotion::prismatic, {1, 0, 0}, 10);
  add_link(robot, 1, {{{}, 0.1}});
  add_joint(robot, JointMotion::prismatic, {0, 1, 0}, 10);
  return robot;
}

/// A tree with revolute, prismatic, mimic and fixed joints, padding and rate limits.
inline RobotModel random_robot(Random& random, int links) {
  RobotModel robot;
  robot.base = Placement<3>::turning(random.uniform(0, 3), 1);
  add_link(robot, -1, {{{}, 0.05}});
  for (int index = 1; index <= links; ++index) {
    std::vector<Ball<3>> spheres(random.bits() % 5);
    for (Ball<3>& sphere : spheres)
      sphere = {random.uniform(0, 0.1) * random.direction<3>(), random.uniform(0.005, 0.04)};
    RobotLink& link =
        add_link(robot, index - (index > 2 && random.uniform() < 0.2 ? 2 : 1), spheres);
    link.origin = Placement<3>::turning(random.uniform(0, 3), index % 3);
    link.origin.offset = 0.25 * random.direction<3>();
    link.padding = random.uniform(0, 0.01);
    const double kind = index < 3 ? 1 : random.uniform();
    if (kind < 0.1) continue;
    const bool slides = random.uniform() < 0.2;
    add_joint(robot, slides ? JointMotion::prismatic : JointMotion::revolute, random.direction<3>(),
              slides ? 0.3 : 2.5);
    robot.joints.back().max_velocity = random.uniform(0.2, 3);
    robot.joints.back().max_acceleration = random.uniform(0.5, 15);
    if (kind > 0.25) continue;
    robot.joints.pop_back();
    link.variable = 0;
    link.multiplier = slides ? -0.1 : -1.5;
    link.offset = 0.1;
  }
  for (int a = 0; a <= links; ++a) {
    for (int b = a + 3; b <= links; ++b) {
      if (robot.links[a].sphere_count * robot.links[b].sphere_count > 0)
        robot.checked_pairs.push_back({a, b});
    }
  }
  return robot;
}

inline Pose random_pose(const RobotModel& robot, Random& random) {
  std::vector<double> values;
  values.reserve(robot.joints.size());
  for (const PlannedJoint& joint : robot.joints)
    values.push_back(random.uniform(joint.lower, joint.upper));
  return Pose(values);
}

/// By brute force.
inline double clearance_of_pose(const RobotModel& robot, const Field<3>& world,
                                std::span<const double> pose) {
  const auto poses = link_poses(robot, pose);
  double least = HUGE_VAL;
  for (int link = 0; link < std::ssize(robot.links); ++link) {
    for (const auto& [center, radius] : robot.spheres_of(link)) {
      const double room = world.distance(poses[link].apply(center));
      least = std::min(least, room - radius - robot.links[link].padding);
    }
  }
  for (const auto& pair : robot.checked_pairs)
    least = std::min(least, link_distance(robot, poses, pair));
  return least;
}

}  // namespace bubblecover
