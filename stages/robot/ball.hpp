#pragma once

#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

/// The default robot: a ball that moves in the map itself.
struct BallStage final : RobotStage {
  void declare(OptionSet& /*options*/) override {}
  std::shared_ptr<const Robot> place(const RobotSite& site) const override;
};

}  // namespace bubblecover
