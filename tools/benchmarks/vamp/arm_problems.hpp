#pragma once

#include <filesystem>

#include "ball_planner.hpp"
#include "bubblecover/map/map.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"

namespace vamp_race {

/// A problem of MotionBenchMaker.
struct ArmProblem : bubblecover::RobotProblem {
  std::string family;
  /// From 1, within its family.
  int number;
  bubblecover::Map<3> map;
};

/// The first `per_family` problems of each family in `folder`.
std::vector<ArmProblem> read_arm_problems(const bubblecover::RobotOptions& robot,
                                          const std::filesystem::path& folder, int per_family);

/// The scene as VAMP's own benchmark has it: a cylinder becomes the capsule around it, but in the
/// family "box" the box around it.
BallModel vamp_scene(const ArmProblem& problem);

/// Points on the surfaces of a scene's boxes and cylinders, at most `spacing` apart.
bubblecover::Map<3> as_cloud(const bubblecover::Map<3>& scene, double spacing);

/// How deep a sphere is in an obstacle or in another sphere, or 0. It uses neither the planner's
/// kinematics nor its bound.
double penetration(const ArmProblem& problem, std::span<const double> pose);
/// The most of that along a path, at poses `step` radians apart or nearer.
double penetration(const ArmProblem& problem, std::span<const double> corners, double step);

}  // namespace vamp_race
