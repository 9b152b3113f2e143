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

void search(const Problem& /*problem*/, const CollisionCheck& /*check*/,
            const BaselineOptions& /*options*/, BudgetTracker& /*tracker*/, Random /*random*/) {
  refuse();
}

Simplified simplify(const Problem& /*problem*/, const CollisionCheck& /*check*/,
                    const Polyline& /*path*/, Random /*random*/) {
  refuse();
}

}  // namespace bubblecover::detail
