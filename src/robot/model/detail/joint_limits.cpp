#include <fmt/format.h>

#include "bubblecover/io/detail/yaml.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover::detail {
namespace {

// As in MoveIt, a flag that is false removes the limit of the URDF.
void read_rate_limit(const Yaml& joint, std::string_view rate, double& limit,
                     std::set<std::string>& unflagged) {
  const Yaml flag = joint[fmt::format("has_{}_limits", rate)];
  const std::string key = fmt::format("max_{}", rate);
  if (flag && !flag.flag()) {
    limit = std::numeric_limits<double>::infinity();
  } else if (joint[key] || (flag && std::isinf(limit))) {
    limit = joint.at(key).number();
    if (limit <= 0) joint[key].fail("must be above 0");
    if (!flag) unflagged.insert(joint.key());
    // Limits are symmetric here, so the stricter direction decides.
    if (const Yaml least = joint[fmt::format("min_{}", rate)]; !least.is_unset())
      limit = std::min(limit, std::abs(least.number()));
  }
}

void read_position_limits(const Yaml& joint, PlannedJoint& limits) {
  if (joint["has_position_limits"] && !joint["has_position_limits"].flag()) return;
  if (!joint["min_position"] && !joint["max_position"]) return;
  limits.lower = joint["min_position"].number_or(limits.lower);
  limits.upper = joint["max_position"].number_or(limits.upper);
  limits.is_continuous = false;
  if (limits.lower > limits.upper) joint.fail("has min_position above max_position");
}

void read_limits_file(RobotTree& tree, std::vector<std::string>& warnings) {
  const RobotOptions& options = tree.options;
  Yaml root = Yaml::parse(read_text(options.joint_limits, options.limits),
                          options.joint_limits.string(), options.limits);
  // A parameter file of ROS 2 wraps them in the name of a node.
  while (!root["joint_limits"] && root.members().size() == 1) root = root.members()[0];
  std::vector<std::string> unknown;
  std::vector<std::string> with_jerk;
  std::set<std::string> unflagged;
  for (const Yaml& joint : root.at("joint_limits").members()) {
    const int link = tree.find_joint(joint.key());
    if (link < 0) unknown.push_back(joint.key());
    if (link < 0 || !tree.links[link].joint.has_one_value()) continue;
    joint.allow_only({"has_position_limits",
                      "min_position",
                      "max_position",
                      "has_velocity_limits",
                      "max_velocity",
                      "min_velocity",
                      "has_acceleration_limits",
                      "max_acceleration",
                      "min_acceleration",
                      "has_deceleration_limits",
                      "max_deceleration",
                      "has_jerk_limits",
                      "max_jerk",
                      "has_effort_limits",
                      "max_effort",
                      "angle_wraparound",
                      "has_soft_limits",
                      "k_position",
                      "k_velocity",
                      "soft_lower_limit",
                      "soft_upper_limit"});
    PlannedJoint& limits = tree.links[link].joint.limits;
    read_position_limits(joint, limits);
    read_rate_limit(joint, "velocity", limits.max_velocity, unflagged);
    read_rate_limit(joint, "acceleration", limits.max_acceleration, unflagged);
    if (joint["has_deceleration_limits"].flag() && !joint["max_deceleration"].is_unset())
      limits.max_acceleration =
          std::min(limits.max_acceleration, std::abs(joint["max_deceleration"].number()));
    if (joint["has_jerk_limits"].flag()) with_jerk.push_back(joint.key());
  }
  const auto warn = [&](std::string_view text, const std::vector<std::string>& names) {
    if (!names.empty())
      warnings.push_back(fmt::format("{} {}: {}", options.joint_limits.filename().string(), text,
                                     list_of_names(names)));
  };
  warn("names joints that the URDF lacks", unknown);
  warn("has limits on jerk, which are not applied", with_jerk);
  warn("has limits without their has_..._limits, which are applied all the same",
       {unflagged.begin(), unflagged.end()});
}

}  // namespace

void apply_joint_limits(RobotTree& tree, std::vector<std::string>& warnings) {
  if (!tree.options.joint_limits.empty()) read_limits_file(tree, warnings);
  for (const auto& [joint, limit] : tree.options.max_velocity)
    tree.links[tree.find_joint(joint)].joint.limits.max_velocity = limit;
  for (const auto& [joint, limit] : tree.options.max_acceleration)
    tree.links[tree.find_joint(joint)].joint.limits.max_acceleration = limit;
}

}  // namespace bubblecover::detail
