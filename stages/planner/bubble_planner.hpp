#pragma once

#include "bubblecover/stages/cover/cover.hpp"
#include "bubblecover/stages/optimize/optimize.hpp"
#include "bubblecover/stages/planner/planner.hpp"
#include "bubblecover/stages/search/search.hpp"

namespace bubblecover {

/// The default planner: the stages cover, search and optimize.
struct BubblePlanner final : Planner {
  CoverStage cover;
  SearchStage search;
  OptimizeStage optimize;

  /// Declares its three sections.
  void declare(OptionSet& options) override;
  void finish_reading(const JsonCursor& /*entry*/) override { search.choose_default(cover.type); }
  void check(const AnyField& space, double margin, std::string_view environment) const override;

  std::vector<std::string_view> stages() const override { return {"cover", "search", "optimize"}; }
  std::string_view type() const override { return cover.type; }
  Budget budget() const override { return cover.budget; }
  bool passes_through_budgets() const override { return cover.sampler->passes_through_budgets(); }
  const TrajectoryOptions* curve_options() const override { return &optimize.method.trajectory; }

  std::vector<PlannerResult> plan(const Problem& problem, ThreadMemory& memory) const override;
};

}  // namespace bubblecover
