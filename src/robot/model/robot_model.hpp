#pragma once

#include <array>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bubblecover/map/collision_shape.hpp"

namespace bubblecover {

enum class JointMotion { fixed, revolute, prismatic };

/// A link, with the joint that attaches it to its parent. Its pose is the joint's motion, then
/// `origin`, then the parent's pose.
struct RobotLink {
  std::string name;
  /// A lower number than its own. The root has -1, and the robot's base in place of a parent.
  int parent = -1;
  /// Includes the motion of a joint that rests.
  Placement<3> origin{};
  /// Fixed unless a planned joint drives it.
  JointMotion motion = JointMotion::fixed;
  /// A unit vector in the link's frame, through its origin.
  Point<3> axis{0, 0, 1};
  /// The joint's value is `multiplier * values[variable] + offset`. Several links have the same
  /// variable if joints mimic it. A fixed link has -1.
  int variable = -1;
  double multiplier = 1;
  double offset = 0;
  /// Its range in `RobotModel::spheres`, which may be empty.
  int first_sphere = 0;
  int sphere_count = 0;
  /// The clearance to keep from obstacles. As in MoveIt, it does not apply between links.
  double padding = 0;
  /// What the spheres enclose, in the link's frame.
  std::vector<CollisionShape> shapes{};
  /// Whether this is no link of the URDF, but an object that its parent holds.
  bool is_held_object = false;
  /// Whether it may touch the map's obstacles, as a base does that stands on a table. It is still
  /// checked against other links.
  bool ignores_obstacles = false;
};

/// One coordinate of the space to plan in, in radians or metres. The limits include those of the
/// joints that mimic it.
struct PlannedJoint {
  std::string name;
  /// They may be equal.
  double lower = 0;
  double upper = 0;
  /// If so, any value is allowed and a full turn changes nothing. The limits are then -pi and pi.
  bool is_continuous = false;
  /// Infinite if no file or option gives one.
  double max_velocity = std::numeric_limits<double>::infinity();
  double max_acceleration = std::numeric_limits<double>::infinity();
};

/// A jointed robot as a planner needs it, for one problem.
struct RobotModel {
  std::string name;
  /// From the root link's frame to the map's.
  Placement<3> base;
  /// Depth first from the root, followed by the held objects.
  std::vector<RobotLink> links;
  /// In the order of their links.
  std::vector<PlannedJoint> joints;
  /// Link by link, each in its link's frame and without padding.
  std::vector<Ball<3>> spheres;
  /// The pairs of links whose spheres must not overlap, in ascending order. Both have spheres.
  std::vector<std::array<int, 2>> checked_pairs;
  /// What was assumed or left out for this problem.
  std::vector<std::string> warnings;

  std::span<const Ball<3>> spheres_of(int link) const {
    return std::span(spheres).subspan(links[link].first_sphere, links[link].sphere_count);
  }
};

/// The motion of a joint by `value` along or about the unit vector `axis`.
Placement<3> joint_placement(JointMotion motion, const Point<3>& axis, double value);

/// Forward kinematics: the pose of each link in the map, given a value for each planned joint.
std::vector<Placement<3>> link_poses(const RobotModel& robot, std::span<const double> values);

/// `robot.spheres` in the map, given `link_poses`.
std::vector<Ball<3>> placed_spheres(const RobotModel& robot, std::span<const Placement<3>> poses);

/// The least distance between the spheres of two links, given `link_poses`. Negative if they
/// overlap.
double link_distance(const RobotModel& robot, std::span<const Placement<3>> poses,
                     std::array<int, 2> pair);

/// A box that holds the padded spheres in every pose within the limits.
Box<3> reach_box(const RobotModel& robot);

/// Names the first joint beyond its limits, or else the first checked pair that overlaps, in words
/// that follow "the start". Empty if there is none. Obstacles are not considered.
std::optional<std::string> why_invalid(const RobotModel& robot, std::span<const double> values);

}  // namespace bubblecover
