#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "bubblecover/io/limits.hpp"
#include "bubblecover/map/moveit.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover {

namespace detail {
struct RobotTree;
}

struct RobotOptions {
  std::filesystem::path urdf;
  /// These two are optional. The second is MoveIt's joint_limits.yaml.
  std::filesystem::path srdf{};
  std::filesystem::path joint_limits{};
  /// The joints to plan for: a group of the SRDF, or else a list. With neither, the SRDF's main
  /// group is taken, or without an SRDF every joint.
  std::string group{};
  std::vector<std::string> joints{};
  /// Where other joints rest. The default is 0, or the limit nearest to it.
  std::map<std::string, double> joint_values{};
  /// By joint. They replace the limits in the files.
  std::map<std::string, double> max_velocity{};
  std::map<std::string, double> max_acceleration{};
  /// From the root link's frame to the map's.
  Placement<3> base{};
  /// The clearance to keep from obstacles, in metres.
  double padding = 0;
  /// How far the spheres that enclose a mesh, a box or a cylinder may stick out of it, in metres.
  double sphere_tolerance = 0.01;
  /// Folders in which `package://` is looked up first.
  std::vector<std::filesystem::path> model_paths{};
  InputLimits limits{};
};

/// A robot as its files describe it. It is cheap to copy, and may be shared by threads.
struct RobotDescription {
  /// Empty if the planned joints are no group of the SRDF.
  std::string group;
  /// Every file that was read, meshes included.
  std::vector<std::filesystem::path> files;
  std::vector<std::string> warnings;
  std::shared_ptr<const detail::RobotTree> tree;
};

/// Reads the files, and encloses the shapes in spheres. Throws InputError with the file, the line
/// and the element.
RobotDescription read_robot(const RobotOptions& options);

/// What differs between the problems of one robot. Names that the robot lacks are ignored, since
/// sphere models often omit links and joints, except that a held object's link must exist.
struct RobotSetup {
  /// For joints that are not planned. They come before those of the options.
  std::map<std::string, double> joint_values{};
  /// For floating and planar joints of the URDF.
  std::map<std::string, Placement<3>> joint_poses{};
  /// Replaces that of the options.
  std::optional<Placement<3>> base{};
  /// Their shapes are in their links' frames.
  std::vector<HeldObject> held_objects{};
  /// A pair that the SRDF disables stays disabled.
  AllowedCollisions allowed{};
  /// A link gets the larger of this and the option.
  std::map<std::string, double> link_padding{};
  /// Factors on the joints' limits.
  double velocity_scale = 1;
  double acceleration_scale = 1;
};

/// Takes well under a millisecond, plus the time to enclose held objects that it has not met
/// before.
RobotModel make_robot_model(const RobotDescription& robot, const RobotSetup& setup = {});

}  // namespace bubblecover
