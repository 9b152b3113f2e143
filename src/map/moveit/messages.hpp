#pragma once

#include "bubblecover/io/detail/yaml.hpp"
#include "bubblecover/map/detail/mesh_resource.hpp"
#include "bubblecover/map/moveit.hpp"

// The parts that MoveIt's scenes and requests share.
namespace bubblecover::detail {

/// Whether one of the keys starts a line of YAML, or a member of a map in braces.
bool has_yaml_key(std::string_view text, std::initializer_list<std::string_view> keys);

/// A geometry_msgs/Pose or Transform. The identity if it is absent.
Placement<3> read_ros_pose(const Yaml& pose);

/// A frame's name, without the leading slash of ROS 1.
std::string read_frame_name(const Yaml& name);

/// A moveit_msgs/CollisionObject, in the frame of its header.
MoveItObject read_collision_object(const Yaml& object, MeshResources& meshes);

/// A moveit_msgs/RobotState.
MoveItState read_robot_state(const Yaml& state, MeshResources& meshes);

/// The elements of `values`, which must be as many as those of `names`.
std::vector<Yaml> one_for_each(const Yaml& names, const Yaml& values);

}  // namespace bubblecover::detail
