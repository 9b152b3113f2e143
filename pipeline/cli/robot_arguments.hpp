#pragma once

#include <optional>
#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover::cli {

/// The flags of `plan`, `init` and `inspect` that describe a robot from a URDF.
struct RobotArguments {
  std::string urdf;
  std::string srdf;
  std::string joint_limits;
  std::string group;
  std::optional<double> padding;
  std::string request;
};

/// Whether the name is that of a bundled robot, or of a file that looks like a URDF.
bool names_robot(const std::string& name);

/// Adds the section `robot`, and `queries.path` for a request, to the options of a single map. A
/// bundled robot brings its SRDF and its joint limits. Does nothing without a URDF.
void add_robot_options(const RobotArguments& arguments, Json& flat);

}  // namespace bubblecover::cli
