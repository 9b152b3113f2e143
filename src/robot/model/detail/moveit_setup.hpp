#pragma once

#include "bubblecover/robot/model/detail/robot_tree.hpp"

namespace bubblecover::detail {

/// Joins a scene and a request, either of which may be null, and resolves their frames.
class MoveItSetup {
 public:
  MoveItSetup(const RobotDescription& robot, const MoveItScene* scene,
              const MoveItRequest* request);

  /// Its joint values include those of the planned joints.
  const RobotSetup& setup() const { return setup_; }
  RobotModel make_model() const;

 private:
  [[noreturn]] void fail(std::string_view message) const;
  void apply_state(const MoveItState& state);
  void apply_scene(const MoveItScene& scene);
  void warn_about_matrix(const MoveItScene& scene);
  /// In the planning frame, at the state applied so far.
  Placement<3> frame_pose(const std::string& frame) const;

  const RobotTree& tree_;
  const RobotDescription& robot_;
  const MoveItScene* scene_;
  /// The file that is being applied.
  std::string file_;
  RobotSetup setup_;
  /// From the root link's frame to the planning frame, and from there to the map's.
  Placement<3> root_;
  Placement<3> to_map_;
  std::vector<std::string> warnings_;
};

}  // namespace bubblecover::detail
