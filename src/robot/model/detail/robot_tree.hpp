#pragma once

#include <set>

#include "bubblecover/robot/model/detail/sphere_cache.hpp"
#include "bubblecover/robot/model/read_robot.hpp"

// What the files say, before a problem fixes the joints that rest.
namespace bubblecover::detail {

enum class JointType { fixed, revolute, continuous, prismatic, floating, planar };

struct TreeJoint {
  /// Has the joint's own name and limits.
  PlannedJoint limits{};
  JointType type = JointType::fixed;
  Placement<3> origin{};
  Point<3> axis{1, 0, 0};
  /// The link whose joint this one follows, at the end of any chain of mimics, or else its own.
  int leader = 0;
  double multiplier = 1;
  double offset = 0;

  const std::string& name() const { return limits.name; }
  bool has_one_value() const {
    return type == JointType::revolute || type == JointType::continuous ||
           type == JointType::prismatic;
  }
  JointMotion motion() const {
    if (!has_one_value()) return JointMotion::fixed;
    return type == JointType::prismatic ? JointMotion::prismatic : JointMotion::revolute;
  }
};

struct TreeLink {
  std::string name;
  int parent = -1;
  TreeJoint joint{};
  std::vector<CollisionShape> shapes{};
  std::vector<Ball<3>> spheres{};
};

using LinkPair = std::array<int, 2>;

struct JointGroup {
  /// The links whose joints it has.
  std::set<int> links;
  /// Why it cannot be planned for, if so. Only the group in use needs to be sound.
  std::string error;
};

struct Srdf {
  std::map<std::string, JointGroup> groups;
  /// The groups that carry an end effector.
  std::set<std::string> arms;
  std::set<int> passive;
  std::set<LinkPair> disabled;
  std::string virtual_joint;
  std::string parent_frame;
};

struct RobotTree {
  RobotOptions options;
  std::string name;
  /// Depth first, with siblings in the order of their joints in the file.
  std::vector<TreeLink> links;
  std::optional<Srdf> srdf;
  /// The links whose joints are planned, ascending, and the limits of these joints.
  std::vector<int> planned;
  std::vector<PlannedJoint> joints;
  mutable SphereCache sphere_cache;

  /// Each gives a link's number, or -1.
  int find_link(std::string_view link) const;
  int find_joint(std::string_view joint) const;
  /// `did you mean ...`, for a name that is no joint.
  std::string suggest_joint(std::string_view joint) const;
};

/// Sets the tree's name and links, without spheres.
void read_urdf(RobotTree& tree, RobotDescription& description);

Srdf read_srdf(const RobotTree& tree, std::vector<std::string>& warnings);

/// Applies joint_limits.yaml, and then the options.
void apply_joint_limits(RobotTree& tree, std::vector<std::string>& warnings);

/// Sets `tree.planned`, `tree.joints` and `description.group`.
void choose_planned_joints(RobotTree& tree, RobotDescription& description);

/// Those of `links` whose joints have a value of their own, and are not passive.
std::vector<int> active_joints(const RobotTree& tree, const std::set<int>& links);

/// Sets `model.checked_pairs`, and warns of pairs that always overlap.
void choose_checked_pairs(const RobotTree& tree, const RobotSetup& setup, RobotModel& model);

/// A joint's value, from its leader's in the setup, in the options, or else by default.
double resting_value(const RobotTree& tree, const TreeJoint& joint, const RobotSetup& setup);

/// The motion of a joint of any type at that value, or at its pose in the setup.
Placement<3> joint_at_rest(const RobotTree& tree, const TreeJoint& joint, const RobotSetup& setup);

}  // namespace bubblecover::detail
