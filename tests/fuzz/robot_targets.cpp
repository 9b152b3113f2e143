#include "fuzz/robot_targets.hpp"

#include <stdexcept>

#include "bubblecover/io/error.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"

namespace bubblecover::test {
namespace {

namespace fs = std::filesystem;

// Coarse and small, so that each run is quick.
constexpr InputLimits limits{.cells = 5'000, .points = 2'000, .bytes = 200'000, .parts = 500};

RobotOptions arm_options() {
  const fs::path folder = fs::path(BUBBLECOVER_SOURCE_DIR) / "configs/robots";
  return {.urdf = folder / "small_arm.urdf",
          .srdf = folder / "small_arm.srdf",
          .sphere_tolerance = 0.2,
          .limits = limits};
}

const RobotDescription& arm() {
  static const RobotDescription robot = read_robot(arm_options());
  return robot;
}

void check_model(const RobotModel& robot) {
  std::vector<double> values;
  for (const PlannedJoint& joint : robot.joints) {
    if (!(joint.lower <= joint.upper && joint.max_velocity >= 0))
      throw std::logic_error("limits are in order");
    values.push_back(joint.upper);
  }
  const Box<3> bounds = bounds_for_robot(robot);
  for (const auto& [center, radius] : placed_spheres(robot, link_poses(robot, values))) {
    if (!(bounds.depth(center) > radius)) throw std::logic_error("the bounds hold the robot");
  }
}

// A fault may show only where two files meet, and the error then names the other one.
void check_with(fs::path RobotOptions::*member, const fs::path& file) {
  RobotOptions options = arm_options();
  options.*member = file;
  try {
    check_model(make_robot_model(read_robot(options)));
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with(options.urdf.native())) throw;
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace

void fuzz_urdf(const fs::path& file) {
  check_model(
      make_robot_model(read_robot({.urdf = file, .sphere_tolerance = 0.2, .limits = limits})));
}

void fuzz_srdf(const fs::path& file) { check_with(&RobotOptions::srdf, file); }
void fuzz_joint_limits(const fs::path& file) { check_with(&RobotOptions::joint_limits, file); }

void fuzz_moveit_scene(const fs::path& file) {
  ReadOptions options;
  options.format = "moveit";
  options.limits = limits;
  check_model(robot_in_scene(arm(), read_map(file, options).moveit.get()));
}

void fuzz_moveit_request(const fs::path& file) {
  ReadOptions options;
  options.limits = limits;
  check_model(make_robot_problem(arm(), nullptr, read_moveit_request(file, options)).robot);
}

}  // namespace bubblecover::test
