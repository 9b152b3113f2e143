#include "bubblecover/pipeline/experiment/budget_groups.hpp"

#include <algorithm>
#include <map>

namespace bubblecover {

std::vector<BudgetGroup> group_by_budget(const std::vector<Resolved<PlannerConfig>>& planners) {
  std::vector<BudgetGroup> groups;
  std::vector<bool> grouped(planners.size());
  for (const char* limit : {"max_queries", "max_iterations", "max_bubbles", "max_seconds"}) {
    std::map<std::string, std::multimap<double, std::size_t>> by_other_options;
    for (std::size_t i = 0; i < planners.size(); ++i) {
      const Planner& planner = *planners[i].section.planner;
      if (grouped[i] || !planner.passes_through_budgets()) continue;
      Json rest = planners[i].identity;
      Json& stage = rest[std::string(planner.stages().front())];
      if (!stage.contains(limit)) continue;
      const double value = stage[limit];
      stage.erase(limit);
      by_other_options[rest.dump()].emplace(value, i);
    }
    for (const auto& [rest, members] : by_other_options) {
      if (members.size() < 2) continue;
      groups.emplace_back();
      for (const auto& [value, planner] : members) {
        groups.back().push_back(planner);
        grouped[planner] = true;
      }
    }
  }
  for (std::size_t i = 0; i < planners.size(); ++i) {
    if (!grouped[i]) groups.push_back({i});
  }
  std::ranges::sort(groups);
  return groups;
}

}  // namespace bubblecover
