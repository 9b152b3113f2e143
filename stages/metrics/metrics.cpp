#include "bubblecover/stages/metrics/metrics.hpp"

namespace bubblecover {

void MetricsStage::declare(OptionSet& options) {
  options.choices("save", save, {"trajectories", "covers"}, "What to store for every trial.");
  options.number("examples", examples, at_least(0),
                 "For the report's pictures, keeps the trajectory and cover of the first repeat of "
                 "this many queries.");
  options.number("clearance_tolerance", clearance_tolerance, between(1e-9, 1),
                 "Metres by which the true `min_clearance` may lie below the reported one.");
  options.optional_section(
      "reachable_area", reachable_area.wanted,
      "Records how the part of each cover that is joined to the start grows.",
      [this](OptionSet& area) {
        area.number("every", reachable_area.every, at_least(1), "Iterations between records.");
        area.number("samples", reachable_area.samples, between(1, 1e8),
                    "Monte Carlo points of the space in which the robot fits.");
      });
}

}  // namespace bubblecover
