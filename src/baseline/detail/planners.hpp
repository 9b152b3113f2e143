#pragma once

#include "bubblecover/baseline/baseline.hpp"
#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/budget/budget_tracker.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {

/// Runs the planner that `options` name, from `tracker.begin` to `tracker.end`. Asks the tracker
/// before each call to the field.
void search(const Problem& problem, const CollisionCheck& check, const BaselineOptions& options,
            BudgetTracker& tracker, Random random);

}  // namespace bubblecover::detail
