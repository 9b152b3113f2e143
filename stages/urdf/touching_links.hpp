#pragma once

#include "bubblecover/field/field.hpp"
#include "bubblecover/map/moveit.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

// Which links are checked against the map. A robot's base usually touches what it stands on.
namespace bubblecover {

/// The map that a robot from a URDF is placed in.
struct UrdfWorld {
  std::shared_ptr<const Field<3>> exact;
  /// Null for a map of another format.
  std::shared_ptr<const MoveItScene> scene;
  /// By this much the robot's spheres may overlap an obstacle that its shapes only touch.
  double sphere_tolerance = 0;
};

/// Exempts the named links. Throws InputError for a name that the robot lacks.
void allow_touch(RobotModel& model, std::span<const std::string> links);

/// The links that no planned joint moves, and that need no check in each pose. The others among
/// them are in collision.
struct FixedLinks {
  std::vector<int> clear;
  /// In a scene, the contact must be shallow or allowed by its matrix. Other maps have no objects
  /// to tell apart, so any contact is taken to be that with the support.
  std::vector<int> supported;
};

FixedLinks sort_fixed_links(const RobotModel& model, const UrdfWorld& world);

/// Whether no planned joint moves the link.
bool is_fixed_in_map(const RobotModel& model, int link);

}  // namespace bubblecover
