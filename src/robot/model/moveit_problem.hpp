#pragma once

#include "bubblecover/geometry/query.hpp"
#include "bubblecover/robot/model/read_robot.hpp"

namespace bubblecover {

/// The robot as a scene has it: its base, resting joints, held objects, allowed pairs and padding.
/// Throws InputError for what cannot be honoured. `scene` may be null, for a map of another format.
RobotModel robot_in_scene(const RobotDescription& robot, const MoveItScene* scene);

struct RobotProblem {
  RobotModel robot;
  /// A value for each of `robot.joints`. One that is beyond a limit by a rounding error, or by the
  /// goal's tolerance, is moved onto it. Others stay, for `why_invalid` to report.
  Query<any_dimension> query;
};

/// The same with a request, whose start state comes before the scene's state.
RobotProblem make_robot_problem(const RobotDescription& robot, const MoveItScene* scene,
                                const MoveItRequest& request);

/// Bounds for a map without walls, such as a MoveIt scene: `reach_box`, with half a metre to spare.
Box<3> bounds_for_robot(const RobotModel& robot);

/// The name of the scene's object nearest to a point of the map, for messages. Empty if it has
/// none.
std::string nearest_object(const MoveItScene& scene, const Point<3>& point);

}  // namespace bubblecover
