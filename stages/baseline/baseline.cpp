#include "bubblecover/stages/baseline/baseline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/stages/options/budget.hpp"
#include "bubblecover/stages/planner/euclidean_problem.hpp"

namespace bubblecover {
namespace {

// In the order of BaselineType.
std::vector<NamedType> baseline_types() {
  return {{"prm_star", "OMPL's PRM*."},
          {"rrt_star", "OMPL's RRT*."},
          {"rrt_connect", "OMPL's RRT-Connect."},
          {"informed_rrt_star", "OMPL's Informed RRT*."},
          {"bit_star", "OMPL's BIT*."}};
}

void declare_range(OptionSet& options, RrtOptions& rrt) {
  options.number("range", rrt.range, above(0),
                 fmt::format("The longest edge, in metres. By default {} of the map's diagonal in "
                             "2D and {} in 3D, and {} once there is a path.",
                             first_range_share(2), first_range_share(3), later_range_share));
}

void declare_rewiring(OptionSet& options, double& rewire_factor, bool& k_nearest) {
  options.number("rewire_factor", rewire_factor, between(0.1, 100),
                 "The size of a neighbourhood, over the least that is asymptotically optimal.");
  options.flag("k_nearest", k_nearest,
               "Whether a neighbourhood is a number of nearest states, or else a radius.");
}

void declare_own_options(OptionSet& options, BaselineOptions& planner) {
  switch (planner.type) {
    case BaselineType::prm_star:
      break;
    case BaselineType::rrt_connect:
      declare_range(options, planner.rrt);
      break;
    case BaselineType::rrt_star:
    case BaselineType::informed_rrt_star:
      declare_range(options, planner.rrt);
      options.number("goal_bias", planner.rrt.goal_bias, {0, max_goal_bias, true},
                     "The chance that a sample is the goal, until the tree has reached it.");
      declare_rewiring(options, planner.rrt.rewire_factor, planner.rrt.k_nearest);
      break;
    case BaselineType::bit_star:
      options.number("batch_size", planner.bit.batch_size, between(1, 1'000'000),
                     "The least number of free samples in a batch.");
      options.number("batch_growth", planner.bit.batch_growth, between(0, 10),
                     "A batch is at least this share of all the samples before it. 0 gives OMPL's "
                     "fixed batches, whose time is quadratic in the samples.");
      declare_rewiring(options, planner.bit.rewire_factor, planner.bit.k_nearest);
      break;
  }
}

}  // namespace

void BaselinePlanner::declare(OptionSet& options) {
  Option& selector =
      options.variant("type", type_, baseline_types(), "The planner.", [this](OptionSet& own) {
        const auto types = baseline_types();
        options_.type = static_cast<BaselineType>(
            std::ranges::find(types, type_, &NamedType::name) - types.begin());
        declare_own_options(own, options_);
      });
  selector.required = true;
  options.number("resolution", options_.resolution, above(0),
                 "The largest gap between the checked points of an edge, in metres. For a `robot` "
                 "it is in radians, and 1/32 by default.");
  options.number("batch", options_.batch, between(1, 1'000'000),
                 "The most points of an edge in one call to the field. By default 1, or 64 on a "
                 "Python function. More take fewer calls, but more queries.");
  options.flag("simplify", options_.simplify,
               "Shortens the path with OMPL's simplifier. Its field queries count, and come on top "
               "of the budget.");
  options.number("speed", options_.speed, above(0), "Metres per second along the path.");
  declare_budget(options, budget_);
  options.check([](const JsonCursor& cursor) {
    if (!baselines_available()) {
      cursor.fail(
          "needs OMPL, which this build lacks; install libompl-dev and configure with "
          "-DBUBBLECOVER_WITH_OMPL=ON");
    }
  });
}

std::vector<PlannerResult> BaselinePlanner::plan(const Problem& problem,
                                                 ThreadMemory& /*memory*/) const {
  const auto plan_in = [&]<int Dim>(const FieldPointer<Dim>& field) {
    const auto [space, query] = as_euclidean(field, problem.query<Dim>());
    return plan_baseline(*space, query, problem.margin, options_, problem.budgets, problem.seed);
  };
  std::vector<PlannerResult> results;
  for (BaselineResult& found : std::visit(plan_in, problem.field)) {
    Outcome& outcome = results.emplace_back().outcome;
    outcome.status = status_of(found.status);
    outcome.field_queries = found.field_queries;
    outcome.field_calls = found.field_calls;
    outcome.iterations = found.iterations;
    outcome.seconds = outcome.seconds_baseline = found.seconds;
    outcome.seconds_cpu = found.seconds_cpu;
    if (found.path) outcome.cost = arc_length(*found.path);
    results.back().trajectory = std::move(found.path);
  }
  return results;
}

void BaselinePlanner::amend_outcome(Outcome& outcome, bool touches_obstacle) const {
  if (touches_obstacle)
    outcome.message = "the path touches or crosses an obstacle; lower baseline.resolution";
}

}  // namespace bubblecover
