#include <fmt/format.h>

#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/moveit/messages.hpp"

namespace bubblecover {
namespace {

using detail::Yaml;

void refuse_if_set(const Yaml& value, std::string_view what) {
  if (!value.is_unset()) value.fail(fmt::format("cannot be honoured: {}", what));
}

void refuse_constraints(const Yaml& request) {
  constexpr std::string_view only_limits = "a path keeps only to joint limits and free space";
  for (const Yaml& kind : request["path_constraints"].members()) {
    if (kind.key() != "name" && !kind.is_unset())
      refuse_if_set(request["path_constraints"], only_limits);
  }
  refuse_if_set(request["trajectory_constraints"], only_limits);
  refuse_if_set(request["reference_trajectories"], "the planners take no trajectory to follow");
  for (const char* key : {"max_cartesian_speed", "max_cartesian_speed_limit"})
    refuse_if_set(request[key], "only the speeds of joints are limited");
  for (const Yaml& velocity : request["start_state"]["joint_state"]["velocity"].elements()) {
    // A real arm at rest reports a little noise.
    if (std::abs(velocity.number()) > 0.01) refuse_if_set(velocity, "a trajectory starts at rest");
  }
}

std::map<std::string, JointGoal> read_joint_goal(const Yaml& constraints) {
  for (const char* key :
       {"position_constraints", "orientation_constraints", "visibility_constraints"}) {
    refuse_if_set(constraints[key],
                  "this is a pose goal; solve the inverse kinematics, and give joint_constraints");
  }
  constraints.allow_only({"name", "joint_constraints"});
  std::map<std::string, JointGoal> goal;
  for (const Yaml& joint : constraints["joint_constraints"].elements()) {
    joint.allow_only({"joint_name", "position", "tolerance_above", "tolerance_below", "weight"});
    const std::string name = joint.at("joint_name").text();
    const JointGoal value{joint.at("position").number(),
                          std::abs(joint["tolerance_below"].number_or(0)),
                          std::abs(joint["tolerance_above"].number_or(0))};
    if (!goal.emplace(name, value).second)
      joint.fail(fmt::format("repeats the joint \"{}\"", excerpt(name)));
  }
  if (goal.empty()) constraints.fail("needs joint_constraints");
  return goal;
}

// To MoveIt, 0 means that the factor was not set.
double read_scaling_factor(const Yaml& factor) {
  const double value = factor.number_or(0);
  if (value < 0 || value > 1) factor.fail(fmt::format("is {}; it must be from 0 to 1", value));
  return value == 0 ? 1 : value;
}

}  // namespace

bool is_moveit_request(std::string_view text) {
  return detail::has_yaml_key(text, {"goal_constraints", "start_state"});
}

MoveItRequest read_moveit_request(const std::filesystem::path& path, const ReadOptions& options) {
  Yaml root = Yaml::parse(read_text(path, options.limits), path.string(), options.limits);
  // The request of the service GetMotionPlan, and the goal of the action MoveGroup.
  refuse_if_set(root["planning_options"]["planning_scene_diff"]["world"]["collision_objects"],
                "put them into the scene");
  for (const char* wrapper : {"motion_plan_request", "request"}) {
    if (root[wrapper]) root = root[wrapper];
  }
  const std::vector<Yaml> goals = root.at("goal_constraints").elements();
  if (goals.empty()) root["goal_constraints"].fail("is empty");
  refuse_constraints(root);
  root.allow_only({"workspace_parameters", "start_state", "goal_constraints", "path_constraints",
                   "pipeline_id", "planner_id", "group_name", "num_planning_attempts",
                   "allowed_planning_time", "max_velocity_scaling_factor",
                   "max_acceleration_scaling_factor", "cartesian_speed_limited_link",
                   "cartesian_speed_end_effector_link", "smoothness_level"});

  detail::MeshResources meshes{path, options.model_paths, options.limits};
  MoveItRequest request;
  request.name = path.string();
  request.group = root["group_name"].text();
  request.start = read_robot_state(root["start_state"], meshes);
  request.goal = read_joint_goal(goals[0]);
  request.velocity_scale = read_scaling_factor(root["max_velocity_scaling_factor"]);
  request.acceleration_scale = read_scaling_factor(root["max_acceleration_scaling_factor"]);
  request.companions = std::move(meshes.files);
  request.warnings = std::move(meshes.warnings);
  if (goals.size() > 1)
    request.warnings.push_back(fmt::format("only the first of {} goals is used", goals.size()));
  return request;
}

}  // namespace bubblecover
