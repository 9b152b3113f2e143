#pragma once

#include <optional>
#include <vector>

#include "bubblecover/robot/planar_arm.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// A robot that is a planar arm, and not a ball.
struct ArmStage {
  std::vector<double> base;
  std::optional<int> links;
  std::optional<double> reach;
  std::vector<double> link_lengths;
  std::vector<std::vector<double>> joint_limits;
  bool self_collision = true;

  void declare(OptionSet& options);
  PlanarArm run(double robot_radius) const;
};

}  // namespace bubblecover
