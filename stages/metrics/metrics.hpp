#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/metrics/clearance.hpp"
#include "bubblecover/robot/arm_clearance.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

struct ReachableAreaOptions {
  bool wanted = false;
  std::int64_t every = 50;
  int samples = 100'000;
};

/// Trajectory to numbers. It sees the map's exact field and never the bubbles.
struct MetricsStage {
  std::vector<std::string> save;
  int examples = 3;
  double clearance_tolerance = 1e-6;
  ReachableAreaOptions reachable_area;

  void declare(OptionSet& options);

  bool saves(std::string_view what) const { return std::ranges::count(save, what) > 0; }

  template <int Dim>
  double clearance(const Trajectory& trajectory, const Field<Dim>& exact,
                   double robot_radius) const {
    return least_distance(exact, trajectory, clearance_tolerance) - robot_radius;
  }

  /// In the map, of a trajectory in joint space.
  double clearance(const Trajectory& trajectory, const Field<2>& exact,
                   const PlanarArm& arm) const {
    return least_distance(exact, arm, trajectory, clearance_tolerance) - arm.radius;
  }
};

}  // namespace bubblecover
