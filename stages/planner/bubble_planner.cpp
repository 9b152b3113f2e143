#include "bubblecover/stages/planner/bubble_planner.hpp"

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/plan/bubble_method.hpp"
#include "bubblecover/robot/joint_space.hpp"
#include "bubblecover/robot/trajectory/options.hpp"
#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

template <int Dim>
bool is_joint_space(const Field<Dim>& field) {
  return dynamic_cast<const JointSpace*>(&field) != nullptr;
}

Outcome describe(const BubbleResult& result, bool has_joints) {
  const auto& [cover, path, solution, seconds_search, seconds_optimize, seconds_cpu] = result;
  Outcome outcome;
  const bool lacks_curve = cover.status == PlanStatus::connected && !solution.trajectory;
  outcome.status = lacks_curve ? status::optimizer_failed : status_of(cover.status);
  outcome.message = solution.failure;
  outcome.field_queries = cover.field_queries;
  outcome.field_calls = cover.field_calls;
  outcome.iterations = cover.iterations;
  outcome.bubbles = static_cast<std::int64_t>(cover.bubbles);
  outcome.seconds_cover = cover.seconds;
  outcome.seconds_search = seconds_search;
  outcome.seconds_optimize = seconds_optimize;
  outcome.seconds = cover.seconds + seconds_search + seconds_optimize;
  outcome.seconds_cpu = cover.seconds_cpu + seconds_cpu;
  if (!solution.trajectory) return outcome;
  if (!solution.converged) {
    outcome.message =
        has_joints ? "the budget ended before all corners were rounded, so the robot stops at some"
                   : "the optimiser stopped short of its tolerance";
  }
  outcome.cost = solution.cost;
  outcome.cost_lower_bound = solution.lower_bound;
  return outcome;
}

// Whichever trial comes first does the shared work, so it must not count towards its time limit.
template <int Dim>
SharedWork share(const Sampler& sampler, const Field<Dim>& field, const CoverSettings& settings) {
  const InterruptScope::Pause pause;
  return sampler.prepare_shared(field, settings);
}

void record(const SharedWork& shared, Outcome& outcome) {
  outcome.seconds_shared = shared.seconds;
  outcome.shared_bytes = shared.bytes;
  if (!outcome.message.empty() && !shared.warning.empty()) outcome.message += "; ";
  outcome.message += shared.warning;
}

template <int Dim>
CoverView first_bubbles(const CoverBuilder<Dim>& builder, std::size_t count) {
  const Cover<Dim>& cover = builder.cover();
  return {std::span(cover.centers).first(count * cover.dimension()),
          std::span(cover.radii).first(count), builder.added_in()};
}

}  // namespace

void BubblePlanner::declare(OptionSet& options) {
  options.section("cover", "Covers free space with bubbles.",
                  [this](OptionSet& section) { cover.declare(section); });
  options.section("search", "Finds a chain of bubbles.",
                  [this](OptionSet& section) { search.declare(section); });
  options.section("optimize", "Fits the trajectory.",
                  [this](OptionSet& section) { optimize.declare(section); });
}

void BubblePlanner::check(const AnyField& space, double /*margin*/,
                          std::string_view /*environment*/) const {
  const auto* field = std::get_if<FieldPointer<any_dimension>>(&space);
  try {
    if (field != nullptr && is_joint_space(**field)) validate_for_joints(optimize.method);
  } catch (const std::invalid_argument& error) {
    throw InputError(std::string("optimize.") + error.what());
  }
  optimize.check_dimension(dimension_of(space));
}

std::vector<PlannerResult> BubblePlanner::plan(const Problem& problem, ThreadMemory& memory) const {
  const auto plan_in = [&]<int Dim>(const FieldPointer<Dim>& field) {
    Random random(problem.seed);
    BubbleMethod<Dim> method{
        {problem.margin, cover.min_radius, problem.budgets.back()},
        [&](CoverBuilder<Dim>& builder) { cover.sampler->grow(builder, random); },
        search.cost(),
        optimize.method,
        problem.wants_cpu_time ? Clocks::wall_and_cpu : Clocks::wall,
        !passes_through_budgets(),
        problem.current};
    if (const auto guided = guided_options_of(*cover.sampler))
      method.joint_planner = {problem.seed, guided->min_gain};
    const SharedWork shared = share(*cover.sampler, *field, method.cover);
    auto& builder = memory.get<CoverBuilder<Dim>>();
    const auto smaller_budgets = problem.budgets.first(problem.budgets.size() - 1);
    std::vector<PlannerResult> results;
    for (BubbleResult& found : method.run(*field, problem.query<Dim>(), builder, smaller_budgets)) {
      PlannerResult& result = results.emplace_back();
      result.outcome = describe(found, is_joint_space(*field));
      record(shared, result.outcome);
      result.trajectory = std::move(found.solution.trajectory);
      result.cover = first_bubbles(builder, found.cover.bubbles);
      if (problem.wants_cover)
        result.outcome.path.assign(found.path.bubbles.begin(), found.path.bubbles.end());
    }
    return results;
  };
  return std::visit(plan_in, problem.field);
}

}  // namespace bubblecover
