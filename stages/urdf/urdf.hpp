#pragma once

#include "bubblecover/robot/model/read_robot.hpp"
#include "bubblecover/stages/options/geometry_options.hpp"
#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

/// A robot as its files, a scene and a request have it.
struct UrdfProblem {
  /// Without the padding of the options.
  RobotModel model;
  /// Empty if the planned joints are no group of the SRDF.
  std::string group;
  std::optional<Query<any_dimension>> query;
  std::vector<InputFile> files;
};

/// A robot from a URDF in a 3D map. It plans in the space of its joints.
class UrdfStage final : public RobotStage {
 public:
  void declare(OptionSet& options) override;
  std::shared_ptr<const Robot> place(const RobotSite& site) const override;
  std::optional<SpaceDefaults> defaults() const override;

  /// The part of `place` that needs no field.
  UrdfProblem read_problem(const RobotSite& site) const;
  double padding() const { return padding_; }

 private:
  RobotOptions robot_;
  TransformOptions base_;
  /// Kept out of `robot_`, so that a sweep of it reads the robot only once.
  double padding_ = 0;
  std::vector<std::string> touch_links_;
};

std::vector<JointLabel> joint_labels(const RobotModel& model);

/// The model in which each link has at least this padding.
RobotModel with_padding(RobotModel model, double padding);

}  // namespace bubblecover
