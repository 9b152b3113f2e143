#pragma once

#include <string>
#include <vector>

#include "bubblecover/robot/model/robot_model.hpp"
#include "bubblecover/search/trajectory_along.hpp"

// What the options of the optimize stage mean for a jointed robot.
namespace bubblecover {

/// Whether they ask for a smooth trajectory within the joints' limits: by an objective other than
/// `length`, a continuity above 0, an order above 1 or a limit. Otherwise the result is the path.
bool asks_for_timing(const TrajectoryOptions& options);

/// Throws std::invalid_argument, starting with the option's name, for what cannot be honoured.
void validate_for_joints(const OptimizeOptions& options);

/// Warnings that name the joints whose limits have to be assumed for these options.
std::vector<std::string> assumed_limits(const RobotModel& robot, const TrajectoryOptions& options);

}  // namespace bubblecover
