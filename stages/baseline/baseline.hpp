#pragma once

#include <string>

#include "bubblecover/baseline/baseline.hpp"
#include "bubblecover/stages/planner/planner.hpp"

namespace bubblecover {

/// One of OMPL's planners, in place of cover, search and optimize.
class BaselinePlanner final : public Planner {
 public:
  explicit BaselinePlanner(double default_resolution = BaselineOptions().resolution) {
    options_.resolution = default_resolution;
  }

  void declare(OptionSet& options) override;

  std::vector<std::string_view> stages() const override { return {"baseline"}; }
  std::string_view type() const override { return type_; }
  Budget budget() const override { return budget_; }
  bool passes_through_budgets() const override { return true; }

  std::vector<PlannerResult> plan(const Problem& problem, ThreadMemory& memory) const override;
  void amend_outcome(Outcome& outcome, bool touches_obstacle) const override;

 private:
  std::string type_;
  BaselineOptions options_;
  Budget budget_;
};

}  // namespace bubblecover
