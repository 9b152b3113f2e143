#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bubblecover/metrics/reachable_area.hpp"
#include "bubblecover/stages/planner/planner.hpp"
#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

struct ReachableAreaOptions {
  bool wanted = false;
  std::int64_t every = 50;
  int samples = 100'000;
};

/// Empty unless the reachable area is measured.
using AnyFreeSample = std::optional<std::variant<FreeSample<2>, FreeSample<3>>>;

/// Turns a planner's results into outcomes. The audit uses the map's own geometry, never the
/// bubbles.
struct MetricsStage {
  std::vector<std::string> save;
  int examples = 3;
  double clearance_tolerance = 1e-6;
  ReachableAreaOptions reachable_area;

  void declare(OptionSet& options);

  /// Measures and audits each result, and keeps the arrays that `saved` asks for.
  std::vector<Outcome> run(std::vector<PlannerResult> results, const Planner& planner,
                           const Robot& robot, const AnyFreeSample& free_sample, Saved saved) const;
};

}  // namespace bubblecover
