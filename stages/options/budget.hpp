#pragma once

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Declares the options that say when a planner stops, except `max_bubbles`.
void declare_budget(OptionSet& options, Budget& budget);

}  // namespace bubblecover
