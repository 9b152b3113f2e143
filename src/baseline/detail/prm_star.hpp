#pragma once

#include <ompl/base/SpaceInformation.h>

#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/budget/budget_tracker.hpp"

namespace bubblecover::detail {

/// Grows OMPL's PRM* roadmap in a space from `make_space`, one sample per iteration.
void run_prm_star(const ompl::base::SpaceInformationPtr& space, BudgetTracker& tracker);

}  // namespace bubblecover::detail
