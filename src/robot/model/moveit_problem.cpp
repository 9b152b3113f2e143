#include "bubblecover/robot/model/moveit_problem.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/model/detail/moveit_setup.hpp"
#include "bubblecover/robot/model/detail/solid.hpp"

namespace bubblecover {
namespace {

// Limits such as 3.1416 are often written with four decimals.
constexpr double rounding_error = 1e-4;

[[noreturn]] void fail_request(const MoveItRequest& request, std::string_view message) {
  throw InputError(fmt::format("{}: {}", request.name, message));
}

void check_request_group(const RobotDescription& robot, const MoveItRequest& request) {
  const detail::RobotTree& tree = *robot.tree;
  if (request.group.empty() || request.group == robot.group || robot.group.empty()) return;
  const auto group = tree.srdf->groups.find(request.group);
  const bool is_known = group != tree.srdf->groups.end();
  if (is_known && active_joints(tree, group->second.links) == tree.planned) return;
  fail_request(request,
               fmt::format(R"(group_name is "{}", but robot.group is "{}"{})",
                           excerpt(request.group), robot.group,
                           is_known ? "; make them the same" : ", and the SRDF has no such group"));
}

double snapped_to_limits(const PlannedJoint& joint, const JointGoal& value) {
  const bool is_near = value.position - value.tolerance_below - rounding_error <= joint.upper &&
                       value.position + value.tolerance_above + rounding_error >= joint.lower;
  return is_near && !joint.is_continuous ? std::clamp(value.position, joint.lower, joint.upper)
                                         : value.position;
}

// A goal may list joints that are not planned, if they are there anyway.
void check_other_goals(const detail::RobotTree& tree, const RobotSetup& setup,
                       const MoveItRequest& request, const Point<any_dimension>& goal) {
  for (const auto& [name, wanted] : request.goal) {
    const int link = tree.find_joint(name);
    if (link < 0) {
      fail_request(request, fmt::format("the goal names \"{}\", which is not a joint; {}",
                                        excerpt(name), tree.suggest_joint(name)));
    }
    const detail::TreeJoint& joint = tree.links[link].joint;
    const auto planned = std::ranges::find(tree.planned, joint.leader);
    double value = resting_value(tree, joint, setup);
    if (planned != tree.planned.end()) {
      if (link == joint.leader) continue;
      value =
          joint.multiplier * goal[static_cast<int>(planned - tree.planned.begin())] + joint.offset;
    }
    if (value >= wanted.position - wanted.tolerance_below - rounding_error &&
        value <= wanted.position + wanted.tolerance_above + rounding_error) {
      continue;
    }
    fail_request(request, fmt::format("the goal has \"{}\" at {}, but that joint is not planned "
                                      "for, and will be at {}; see robot.group",
                                      name, wanted.position, value));
  }
}

}  // namespace

RobotModel robot_in_scene(const RobotDescription& robot, const MoveItScene* scene) {
  return scene == nullptr ? make_robot_model(robot)
                          : detail::MoveItSetup(robot, scene, nullptr).make_model();
}

RobotProblem make_robot_problem(const RobotDescription& robot, const MoveItScene* scene,
                                const MoveItRequest& request) {
  check_request_group(robot, request);
  const detail::MoveItSetup moveit(robot, scene, &request);
  const std::map<std::string, double>& state = moveit.setup().joint_values;
  RobotModel model = moveit.make_model();
  std::vector<double> start;
  std::vector<double> goal;
  std::vector<std::string> unconstrained;
  for (const PlannedJoint& joint : model.joints) {
    if (!state.contains(joint.name))
      fail_request(request, fmt::format("start_state has no position for \"{}\"", joint.name));
    start.push_back(snapped_to_limits(joint, {state.at(joint.name)}));
    const auto wanted = request.goal.find(joint.name);
    if (wanted == request.goal.end()) unconstrained.push_back(joint.name);
    goal.push_back(wanted == request.goal.end() ? start.back()
                                                : snapped_to_limits(joint, wanted->second));
  }
  if (!unconstrained.empty())
    model.warnings.push_back("the goal leaves these joints free, so they end where they start: " +
                             list_of_names(unconstrained));
  RobotProblem problem{std::move(model), {Point<any_dimension>(start), Point<any_dimension>(goal)}};
  check_other_goals(*robot.tree, moveit.setup(), request, problem.query.goal);
  return problem;
}

Box<3> bounds_for_robot(const RobotModel& robot) {
  return reach_box(robot).inflated(Point<3>::filled(3, 0.5));
}

std::string nearest_object(const MoveItScene& scene, const Point<3>& point) {
  std::string nearest;
  double greatest = -std::numeric_limits<double>::infinity();
  for (const MoveItObject& object : scene.objects) {
    for (const CollisionShape& shape : object.shapes) {
      const Point<3> local = shape.pose.undo(point);
      const double depth = shape.kind == CollisionShape::Kind::sphere
                               ? shape.half_size[0] - norm(local)
                               : detail::Solid(shape).depth(local).value;
      if (depth <= greatest) continue;
      greatest = depth;
      nearest = object.name;
    }
  }
  return nearest;
}

}  // namespace bubblecover
