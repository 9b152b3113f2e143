#pragma once

#include <memory>
#include <string>

#include "bubblecover/stages/custom/planner.hpp"
#include "bubblecover/stages/planner/planner.hpp"

namespace bubblecover {

/// Runs a planner that a user has registered, under the same counter and budgets as the baselines.
class CustomPlanner final : public Planner {
 public:
  void declare(OptionSet& options) override;

  std::vector<std::string_view> stages() const override { return {"custom"}; }
  std::string_view type() const override { return type_; }
  Budget budget() const override { return budget_; }
  /// A method may submit its path only once it is told to stop, so each budget needs its own run.
  bool passes_through_budgets() const override { return false; }

  std::vector<PlannerResult> plan(const Problem& problem, ThreadMemory& memory) const override;
  void amend_outcome(Outcome& outcome, bool touches_obstacle) const override;

 private:
  std::string type_;
  std::shared_ptr<CustomMethod> method_;
  Budget budget_;
};

}  // namespace bubblecover
