#pragma once

#include <optional>
#include <vector>

#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

/// A planar arm in a 2D map. It plans in the space of its joint angles.
struct ArmStage final : RobotStage {
  std::vector<double> base;
  std::optional<int> links;
  std::optional<double> reach;
  std::vector<double> link_lengths;
  std::vector<std::vector<double>> joint_limits;
  bool self_collision = true;

  void declare(OptionSet& options) override;
  std::shared_ptr<const Robot> place(const RobotSite& site) const override;
};

}  // namespace bubblecover
