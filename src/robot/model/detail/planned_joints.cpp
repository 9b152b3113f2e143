#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover::detail {
namespace {

[[noreturn]] void fail_in(const std::filesystem::path& file, std::string_view message) {
  throw InputError(fmt::format("{}: {}", file.string(), message));
}

// The only group with an end effector, or else the one with the most joints.
std::string main_group(const RobotTree& tree, std::vector<std::string>& warnings) {
  const Srdf& srdf = *tree.srdf;
  if (srdf.groups.size() == 1) return srdf.groups.begin()->first;
  std::vector<std::string> all;
  std::map<std::size_t, std::vector<std::string>> by_size;
  for (const auto& [name, group] : srdf.groups) {
    all.push_back(name);
    if (group.error.empty() && (srdf.arms.empty() || srdf.arms.contains(name)))
      by_size[active_joints(tree, group.links).size()].push_back(name);
  }
  if (by_size.empty() || by_size.rbegin()->second.size() > 1)
    fail_in(tree.options.srdf, "set robot.group to one of its groups: " + list_of_names(all));
  const std::string& name = by_size.rbegin()->second[0];
  warnings.push_back(fmt::format("robot.group is not set, so \"{}\" is planned for, of {}", name,
                                 list_of_names(all)));
  return name;
}

std::set<int> links_of_group(const RobotTree& tree, const std::string& name) {
  if (!tree.srdf)
    fail_in(tree.options.urdf, "robot.group needs robot.srdf; without one, list robot.joints");
  const auto group = tree.srdf->groups.find(name);
  if (group == tree.srdf->groups.end()) {
    std::vector<std::string> names;
    for (const auto& each : tree.srdf->groups) names.push_back(each.first);
    fail_in(tree.options.srdf, fmt::format("there is no group \"{}\"; {}", excerpt(name),
                                           names.empty() ? "it has none" : suggest(name, names)));
  }
  if (!group->second.error.empty()) throw InputError(group->second.error);
  return group->second.links;
}

std::set<int> chosen_links(const RobotTree& tree, RobotDescription& description) {
  std::set<int> links;
  for (const std::string& name : tree.options.joints) {
    const int link = tree.find_joint(name);
    if (tree.links[link].joint.type < JointType::floating && active_joints(tree, {link}).empty()) {
      fail_in(tree.options.urdf,
              fmt::format("robot.joints has \"{}\", which is fixed, passive or a mimic", name));
    }
    links.insert(link);
  }
  if (!links.empty()) return links;
  description.group = tree.options.group;
  if (description.group.empty() && tree.srdf && !tree.srdf->groups.empty())
    description.group = main_group(tree, description.warnings);
  if (!description.group.empty()) return links_of_group(tree, description.group);
  for (int link = 1; link < std::ssize(tree.links); ++link) {
    if (!tree.options.joint_values.contains(tree.links[link].joint.name())) links.insert(link);
  }
  return links;
}

PlannedJoint with_limits_of_followers(const RobotTree& tree, int leader,
                                      std::vector<std::string>& warnings) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  PlannedJoint joint = tree.links[leader].joint.limits;
  double lower = -infinity;
  double upper = infinity;
  for (const TreeLink& link : tree.links) {
    const auto& [limits, type, origin, axis, follows, multiplier, offset] = link.joint;
    if (follows != leader || multiplier == 0) continue;
    joint.max_velocity = std::min(joint.max_velocity, limits.max_velocity / std::abs(multiplier));
    joint.max_acceleration =
        std::min(joint.max_acceleration, limits.max_acceleration / std::abs(multiplier));
    joint.is_continuous =
        joint.is_continuous && limits.is_continuous && multiplier == std::round(multiplier);
    if (limits.is_continuous) continue;
    const double first = (limits.lower - offset) / multiplier;
    const double second = (limits.upper - offset) / multiplier;
    lower = std::max(lower, std::min(first, second));
    upper = std::min(upper, std::max(first, second));
    if (lower <= upper) continue;
    fail_in(tree.options.urdf,
            fmt::format(R"(the limits of "{}" leave no value for "{}", which it mimics)",
                        limits.name, joint.name));
  }
  if (lower > -infinity) {
    joint.lower = lower;
    joint.upper = upper;
  } else if (!joint.is_continuous) {
    warnings.push_back(fmt::format(
        "\"{}\" stays within -pi and pi, since a full turn moves a joint that mimics it",
        joint.name));
  }
  if (std::max(-joint.lower, joint.upper) > 1e6)
    fail_in(tree.options.urdf,
            fmt::format("the limits of \"{}\" are beyond 1e6; narrow them, or make it continuous",
                        joint.name));
  if (joint.lower == joint.upper)
    warnings.push_back(
        fmt::format("\"{}\" cannot move, since its limits or those of its mimics leave only {}",
                    joint.name, joint.lower));
  return joint;
}

}  // namespace

std::vector<int> active_joints(const RobotTree& tree, const std::set<int>& links) {
  std::vector<int> active;
  for (const int link : links) {
    const TreeJoint& joint = tree.links[link].joint;
    if (joint.has_one_value() && joint.leader == link &&
        !(tree.srdf && tree.srdf->passive.contains(link)))
      active.push_back(link);
  }
  return active;
}

void choose_planned_joints(RobotTree& tree, RobotDescription& description) {
  const std::set<int> links = chosen_links(tree, description);
  for (const int link : links) {
    const TreeJoint& joint = tree.links[link].joint;
    if (joint.type != JointType::floating && joint.type != JointType::planar) continue;
    if (tree.srdf && tree.srdf->passive.contains(link)) continue;
    fail_in(tree.options.urdf,
            fmt::format("\"{}\" is a {} joint, which cannot be planned for; leave it out with "
                        "robot.group or robot.joints",
                        joint.name(), joint.type == JointType::planar ? "planar" : "floating"));
  }
  tree.planned = active_joints(tree, links);
  if (tree.planned.empty()) {
    fail_in(tree.options.urdf,
            description.group.empty()
                ? "no joint can move"
                : fmt::format("no joint of the group \"{}\" can move", description.group));
  }
  for (const int link : tree.planned)
    tree.joints.push_back(with_limits_of_followers(tree, link, description.warnings));
}

}  // namespace bubblecover::detail
