#pragma once

#include <cstddef>
#include <vector>

#include "bubblecover/pipeline/config/config.hpp"

namespace bubblecover {

/// Indices of planners that differ in one limit only, sorted by that limit. A single run gives the
/// results of all of them.
using BudgetGroup = std::vector<std::size_t>;

/// Puts each planner in exactly one group, possibly alone.
std::vector<BudgetGroup> group_by_budget(const std::vector<Resolved<PlannerConfig>>& planners);

}  // namespace bubblecover
