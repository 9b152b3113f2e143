#include "bubblecover/robot/model/detail/robot_tree.hpp"

#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

int RobotTree::find_link(std::string_view link) const {
  const auto found = std::ranges::find(links, link, &TreeLink::name);
  return found == links.end() ? -1 : static_cast<int>(found - links.begin());
}

int RobotTree::find_joint(std::string_view joint) const {
  for (int link = 1; link < std::ssize(links); ++link) {
    if (links[link].joint.name() == joint) return link;
  }
  return -1;
}

std::string RobotTree::suggest_joint(std::string_view joint) const {
  std::vector<std::string> names;
  for (const TreeLink& link : links) {
    if (link.joint.has_one_value()) names.push_back(link.joint.name());
  }
  return names.empty() ? "no joint can move" : suggest(joint, names);
}

double resting_value(const RobotTree& tree, const TreeJoint& joint, const RobotSetup& setup) {
  const TreeJoint& leader = tree.links[joint.leader].joint;
  double value = std::clamp(0.0, leader.limits.lower, leader.limits.upper);
  for (const auto* values : {&tree.options.joint_values, &setup.joint_values}) {
    if (values->contains(leader.name())) value = values->at(leader.name());
  }
  return joint.multiplier * value + joint.offset;
}

Placement<3> joint_at_rest(const RobotTree& tree, const TreeJoint& joint, const RobotSetup& setup) {
  if (joint.has_one_value())
    return joint_placement(joint.motion(), joint.axis, resting_value(tree, joint, setup));
  const auto pose = setup.joint_poses.find(joint.name());
  return joint.type == JointType::fixed || pose == setup.joint_poses.end() ? Placement<3>()
                                                                           : pose->second;
}

}  // namespace bubblecover::detail
