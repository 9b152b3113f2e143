#include "bubblecover/stages/options/budget.hpp"

#include <fmt/format.h>

namespace bubblecover {

void declare_budget(OptionSet& options, Budget& budget) {
  options.enumeration("stop", budget.stop, {"goal", "budget"},
                      "`goal` stops at the first connection, `budget` only at a limit.");
  options.number("max_queries", budget.max_queries, at_least(2),
                 fmt::format("Limit on field queries. If no limit at all is set: {} with `goal`, "
                             "{} with `budget`.",
                             default_max_queries(Stop::goal), default_max_queries(Stop::budget)));
  options.number("max_iterations", budget.max_iterations, at_least(0), "Limit on iterations.");
  options.number("max_seconds", budget.max_seconds, above(0),
                 "Limit on time. Results then vary from run to run.");
}

}  // namespace bubblecover
