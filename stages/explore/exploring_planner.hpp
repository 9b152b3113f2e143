#pragma once

#include <memory>

#include "bubblecover/stages/explore/explore.hpp"
#include "bubblecover/stages/optimize/optimize.hpp"
#include "bubblecover/stages/planner/planner.hpp"

namespace bubblecover {

/// The stages explore and optimize. Only the simulated lidar sees the map.
class ExploringPlanner final : public Planner {
 public:
  /// The bubble planner declares the section `optimize` for both.
  explicit ExploringPlanner(std::shared_ptr<const OptimizeStage> optimize)
      : optimize_(std::move(optimize)) {}

  void declare(OptionSet& options) override { explore_.declare(options); }
  void finish_reading(const JsonCursor& entry) override;
  void check(const AnyField& space, double margin, std::string_view environment) const override;

  std::vector<std::string_view> stages() const override { return {"explore", "optimize"}; }
  std::string_view type() const override { return ""; }
  /// Unused: the limits are in ExploreOptions.
  Budget budget() const override { return {}; }
  bool passes_through_budgets() const override { return false; }
  const TrajectoryOptions* curve_options() const override { return &optimize_->method.trajectory; }

  std::vector<PlannerResult> plan(const Problem& problem, ThreadMemory& memory) const override;
  void amend_outcome(Outcome& outcome, bool touches_obstacle) const override;

 private:
  ExploreStage explore_;
  std::shared_ptr<const OptimizeStage> optimize_;
};

}  // namespace bubblecover
