// Stands in for the sources that need OMPL.

#include <stdexcept>

#include "bubblecover/baseline/detail/planners.hpp"
#include "bubblecover/baseline/detail/simplify.hpp"

namespace bubblecover::detail {
namespace {

[[noreturn]] void refuse() {
  throw std::runtime_error(
      "this build has no baselines; install libompl-dev and configure with "
      "-DBUBBLECOVER_WITH_OMPL=ON");
}

}  // namespace

void search(const Problem& /*problem*/, const IsFree& /*is_free*/,
            const BaselineOptions& /*options*/, BudgetTracker<Polyline>& /*tracker*/,
            Random /*random*/) {
  refuse();
}

Simplified simplify(const Problem& /*problem*/, const IsFree& /*is_free*/, double /*resolution*/,
                    const Polyline& /*path*/, Random /*random*/) {
  refuse();
}

}  // namespace bubblecover::detail
