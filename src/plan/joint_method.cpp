#include "bubblecover/plan/joint_method.hpp"

#include <algorithm>
#include <numbers>
#include <stdexcept>

#include <fmt/format.h>

#include "bubblecover/plan/polyline.hpp"
#include "bubblecover/plan/stage_clock.hpp"
#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/robot/trajectory/options.hpp"
#include "bubblecover/robot/trajectory/timed_trajectory.hpp"

namespace bubblecover {
namespace {

using Builder = CoverBuilder<any_dimension>;

// The one place where a proved polyline becomes the trajectory that the options ask for.
TrajectorySolution trajectory_from(std::span<const double> corners, const JointSpace& space,
                                   const OptimizeOptions& options, Builder& builder) {
  if (asks_for_timing(options.trajectory)) {
    ProofEffort effort{.max_poses = builder.queries_left()};
    TrajectorySolution solution = timed_trajectory(corners, space, options.trajectory, effort);
    builder.count_queries(effort.poses, effort.field_calls);
    return solution;
  }
  Trajectory path = along_polyline(corners, space.bounds().dimension(), options.speed);
  const double length = duration(path) * options.speed;
  return {.trajectory = std::move(path), .cost = length, .converged = true};
}

// The shortest polyline in a chain of a sampler's bubbles. They may reach beyond the limits, but
// their centres do not, so a corner that is moved onto the limits stays in its bubbles.
std::vector<double> corners_in(const BubblePath& chain, const Builder& builder,
                               const JointSpace& space) {
  const Trajectory path =
      trajectory_along(builder.cover(), chain, builder.query()).trajectory.value();
  std::vector<double> corners(path.control_points.begin(),
                              path.control_points.begin() + path.dimension);
  for (std::size_t segment = 0; segment < path.segments(); ++segment) {
    const auto end = path.segment(segment).last(path.dimension);
    for (int axis = 0; axis < path.dimension; ++axis) {
      const PlannedJoint& joint = space.robot().joints[axis];
      corners.push_back(joint.is_continuous ? end[axis]
                                            : std::clamp(end[axis], joint.lower, joint.upper));
    }
  }
  return corners;
}

// The paper's samplers stay in the bounds, and know nothing of turns.
Query<any_dimension> within_one_turn(const RobotModel& robot, Query<any_dimension> query) {
  for (int axis = 0; axis < std::ssize(robot.joints); ++axis) {
    if (!robot.joints[axis].is_continuous) continue;
    for (Point<any_dimension>* end : {&query.start, &query.goal})
      (*end)[axis] = std::remainder((*end)[axis], 2 * std::numbers::pi);
  }
  return query;
}

// Makes such a path begin at the start as it was given.
void restore_turns(const RobotModel& robot, const Query<any_dimension>& query,
                   std::vector<double>& corners) {
  const std::size_t joints = robot.joints.size();
  for (std::size_t axis = 0; axis < joints; ++axis) {
    if (!robot.joints[axis].is_continuous) continue;
    const double start = query.start[static_cast<int>(axis)];
    for (std::size_t at = axis + joints; at < corners.size(); at += joints)
      corners[at] += start - corners[axis];
    corners[axis] = start;
  }
}

// `JointSpace::distance` ignores a joint whose limits are equal, but an end must be within them.
std::optional<PlanStatus> check_locked_joints(const RobotModel& robot,
                                              const Query<any_dimension>& query) {
  for (int axis = 0; axis < std::ssize(robot.joints); ++axis) {
    const PlannedJoint& joint = robot.joints[axis];
    if (joint.lower != joint.upper) continue;
    if (query.start[axis] != joint.lower) return PlanStatus::start_in_collision;
    if (query.goal[axis] != joint.lower) return PlanStatus::goal_in_collision;
  }
  return std::nullopt;
}

// A planner that spends its whole budget would leave none for the proofs of the curves.
JointPlannerOptions planner_options(const BubbleMethod<any_dimension>& method,
                                    const Builder& builder) {
  constexpr std::int64_t queries_for_curves = 20'000;
  JointPlannerOptions options = method.joint_planner.value_or(JointPlannerOptions());
  if (asks_for_timing(method.optimize.trajectory))
    options.spare_queries = std::min(builder.queries_left() / 4, queries_for_curves);
  return options;
}

void check_segments(TrajectorySolution& solution, std::optional<int> most) {
  if (!solution.trajectory || !most || std::ssize(solution.trajectory->durations) <= *most) return;
  solution = {.failure = fmt::format("the trajectory has {} segments, but max_segments is {}",
                                     solution.trajectory->segments(), *most)};
}

}  // namespace

BubbleResult run_in_joint_space(const BubbleMethod<any_dimension>& method, const JointSpace& space,
                                const Query<any_dimension>& query, Builder& builder,
                                const Budget& budget) {
  validate_for_joints(method.optimize);
  if (method.current != nullptr) {
    throw std::invalid_argument("replan does not support jointed robots, which start at rest");
  }
  builder.set_clocks(method.clocks);
  std::vector<double> corners;
  const std::optional<PlanStatus> refusal = check_locked_joints(space.robot(), query);
  const CoverSettings settings{0, method.cover.min_radius, budget};
  const bool has_begun =
      method.joint_planner ? builder.begin(space, query, settings)
                           : builder.begin(space, within_one_turn(space.robot(), query), settings);
  if (has_begun && !refusal) {
    if (method.joint_planner)
      corners = plan_joint_path(builder, budget, planner_options(method, builder));
    else
      method.grow(builder);
  }
  BubbleResult result{.cover = builder.finish().back()};
  if (has_begun && refusal) result.cover.status = *refusal;
  if (result.cover.status != PlanStatus::connected) return result;

  StageClock clock(method.clocks);
  if (!method.joint_planner) {
    result.path = shortest_bubble_path(builder.cover(), builder, method.search).value();
    corners = corners_in(result.path, builder, space);
    restore_turns(space.robot(), query, corners);
    result.seconds_search = clock.end_stage();
  }
  result.solution = trajectory_from(corners, space, method.optimize, builder);
  check_segments(result.solution, method.optimize.trajectory.max_segments);
  result.cover.field_queries = builder.field_queries();
  result.cover.field_calls = builder.field_calls();
  result.seconds_optimize = clock.end_stage();
  result.seconds_cpu = clock.cpu_seconds();
  return result;
}

}  // namespace bubblecover
