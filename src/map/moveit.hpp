#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "bubblecover/map/collision_shape.hpp"
#include "bubblecover/map/read_options.hpp"

// What MoveIt's messages say, by name. robot/model/moveit_problem.hpp applies them to a robot.
namespace bubblecover {

struct MoveItObject {
  std::string name;
  std::vector<CollisionShape> shapes;
};

/// An object that moves with a link of the robot.
struct HeldObject {
  std::string name;
  std::string link;
  /// The frame of the shapes' poses. Empty means the link's own.
  std::string frame;
  /// Empty if the message only names an object of the scene.
  std::vector<CollisionShape> shapes;
  /// The links that it may touch, besides `link`.
  std::vector<std::string> touch_links;
};

struct MoveItState {
  std::map<std::string, double> joint_values;
  /// Of floating and planar joints, among them the virtual joint that places the robot.
  std::map<std::string, Placement<3>> joint_poses;
  std::vector<HeldObject> held_objects;
  /// Whether the held objects are in addition to those of the scene's state.
  bool is_diff = false;
};

/// Which links and objects may touch.
struct AllowedCollisions {
  /// The lesser name comes first. False means that the pair is checked.
  std::map<std::pair<std::string, std::string>, bool> pairs;
  /// For pairs without an entry: these may touch anything.
  std::set<std::string> with_anything;
};

/// A moveit_msgs/PlanningScene. `read_map` leaves it in `MapFile::moveit`.
struct MoveItScene {
  /// The file, for messages.
  std::string name;
  /// In the map's coordinates.
  std::vector<MoveItObject> objects;
  /// Empty if the file does not name it.
  std::string planning_frame;
  /// The frames that the objects are given in, with "" for the planning frame. Only the robot knows
  /// where the others are, so the map takes them all as its own.
  std::set<std::string> frames;
  MoveItState state;
  AllowedCollisions allowed;
  std::map<std::string, double> link_padding;
  std::map<std::string, double> link_scale;
};

struct JointGoal {
  double position = 0;
  double tolerance_below = 0;
  double tolerance_above = 0;
};

/// A moveit_msgs/MotionPlanRequest with a goal in joint space.
struct MoveItRequest {
  /// The file, for messages.
  std::string name;
  std::string group;
  MoveItState start;
  std::map<std::string, JointGoal> goal;
  /// Above 0, and at most 1.
  double velocity_scale = 1;
  double acceleration_scale = 1;
  /// The meshes of held objects.
  std::vector<std::filesystem::path> companions;
  std::vector<std::string> warnings;
};

/// Whether a file's text looks like a request, rather than a table of queries.
bool is_moveit_request(std::string_view text);

/// Uses the options `limits` and `model_paths`. Throws InputError with the line and the key, also
/// for what cannot be honoured, such as a pose goal.
MoveItRequest read_moveit_request(const std::filesystem::path& path,
                                  const ReadOptions& options = {});

}  // namespace bubblecover
