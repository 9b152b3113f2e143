#include "bubblecover/robot/trajectory/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "bubblecover/robot/trajectory/rate_limits.hpp"

namespace bubblecover {
namespace {

void refuse_for_joints(bool is_set, const char* option, const char* reason) {
  if (!is_set) return;
  throw std::invalid_argument(
      fmt::format("{} cannot be honoured for a jointed robot: {}; leave it out", option, reason));
}

void refuse_flight_options(const TrajectoryOptions& options) {
  const char* flying = "it is a quadrotor's limit";
  refuse_for_joints(options.max_thrust.has_value(), "max_thrust", flying);
  refuse_for_joints(options.min_thrust.has_value(), "min_thrust", flying);
  refuse_for_joints(options.max_tilt_degrees.has_value(), "max_tilt_degrees", flying);
  for (const auto& [name, rates] : {std::pair{"initial_velocity", &options.initial_velocity},
                                    {"initial_acceleration", &options.initial_acceleration},
                                    {"final_velocity", &options.final_velocity},
                                    {"final_acceleration", &options.final_acceleration}}) {
    refuse_for_joints(std::ranges::any_of(*rates, [](double rate) { return rate != 0; }), name,
                      "it moves from rest to rest");
  }
}

void refuse_solver_options(const TrajectoryOptions& options) {
  const TrajectoryOptions defaults;
  const char* unused = "its trajectory does not come from the convex solver";
  refuse_for_joints(options.solver != defaults.solver, "solver", unused);
  refuse_for_joints(options.tolerance != defaults.tolerance, "tolerance", unused);
  refuse_for_joints(options.max_iterations != defaults.max_iterations, "max_iterations", unused);
}

}  // namespace

bool asks_for_timing(const TrajectoryOptions& options) {
  return options.objective != Objective::length || order_of(options) > 1 ||
         constrains_motion(options);
}

void validate_for_joints(const OptimizeOptions& options) {
  const TrajectoryOptions& trajectory = options.trajectory;
  refuse_flight_options(trajectory);
  refuse_solver_options(trajectory);
  validate(trajectory);
  if (!asks_for_timing(trajectory)) return;
  const char* timed = "a smooth trajectory is timed by the joints' limits";
  refuse_for_joints(!trajectory.optimize_durations, "durations other than optimized", timed);
  refuse_for_joints(options.speed != OptimizeOptions().speed, "speed", timed);
  refuse_for_joints(trajectory.max_segments.has_value(), "max_segments",
                    "a smooth trajectory has a segment for each step of time");
  refuse_for_joints(trajectory.order.value_or(3) < 3, "order below 3",
                    "a smooth trajectory has continuous acceleration");
}

std::vector<std::string> assumed_limits(const RobotModel& robot, const TrajectoryOptions& options) {
  std::vector<std::string> warnings;
  const auto warn = [&](double PlannedJoint::*limit, const char* rate, const char* per) {
    std::vector<std::string> names;
    for (const PlannedJoint& joint : robot.joints) {
      if (std::isinf(joint.*limit)) names.push_back(joint.name);
    }
    if (names.empty()) return;
    warnings.push_back(
        fmt::format("no {0} limit is given for \"{1}\", so {2} rad/{3} is assumed, or {2} m/{3} "
                    "for a prismatic "
                    "joint; set robot.max_{0} or robot.joint_limits",
                    rate, fmt::join(names, "\", \""), timing::assumed_limit, per));
  };
  if (!asks_for_timing(options)) return warnings;
  if (!options.max_velocity) warn(&PlannedJoint::max_velocity, "velocity", "s");
  if (!options.max_acceleration) warn(&PlannedJoint::max_acceleration, "acceleration", "s^2");
  return warnings;
}

}  // namespace bubblecover
