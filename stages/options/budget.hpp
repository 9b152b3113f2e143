#pragma once

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// The options that say when a planner stops, but for the limit on bubbles.
void declare_budget(OptionSet& options, Budget& budget);

}  // namespace bubblecover
