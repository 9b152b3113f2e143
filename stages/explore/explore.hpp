#pragma once

#include "bubblecover/explore/explorer.hpp"
#include "bubblecover/stages/fit/lidar.hpp"

namespace bubblecover {

/// Plans bubble paths from scans, one leg at a time, in place of cover and search.
struct ExploreStage {
  ExploreOptions planner;
  /// Only its `sensor` applies.
  LidarStage lidar;

  ExploreStage() { lidar.sensor.noise = 0; }

  void declare(OptionSet& options);

  /// What the planner is told of the lidar.
  template <int Dim>
  RangeSensor<Dim> sensor() const;
};

}  // namespace bubblecover
