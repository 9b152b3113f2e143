#include "bubblecover/plan/bubble_method.hpp"

#include <stdexcept>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/plan/joint_method.hpp"
#include "bubblecover/plan/optimize_path.hpp"
#include "bubblecover/plan/replanning.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Cover<Dim> first_bubbles(const Cover<Dim>& cover, std::size_t count) {
  return {{cover.centers.begin(), cover.centers.begin() + count * cover.dimension()},
          {cover.radii.begin(), cover.radii.begin() + count}};
}

template <int Dim>
BubbleResult search_and_optimize(const BubbleMethod<Dim>& method, const Cover<Dim>& cover,
                                 CoverBuilder<Dim>& builder, const Budget* budget) {
  BubbleResult result;
  const double cpu_began = method.measures_cpu_time ? thread_cpu_seconds() : 0;
  const Stopwatch searching;
  if (builder.status() == PlanStatus::connected) {
    std::optional<BubblePath> path = shortest_bubble_path(cover, builder, method.search);
    if (!path) throw std::logic_error("the sampler reported a connection that its cover lacks");
    result.path = std::move(*path);
  }
  result.seconds_search = searching.seconds();

  const Stopwatch optimizing;
  result.solution = method.current != nullptr
                        ? optimize_in_flight(builder, method.cover.budget, method.optimize,
                                             *method.current, result.path)
                        : optimize_path(cover, builder, budget, method.optimize, result.path);
  result.seconds_optimize = optimizing.seconds();
  if (method.measures_cpu_time) {
    result.seconds_cpu =
        cpu_seconds_since(cpu_began, result.seconds_search + result.seconds_optimize);
  }
  return result;
}

template <int Dim>
BubbleResult extend_and_optimize(const BubbleMethod<Dim>& method, CoverBuilder<Dim>& builder) {
  const CoverProgress progress = builder.finish().back();
  const Budget& budget = method.cover.budget;
  const bool has_time = !budget.max_seconds || progress.seconds < *budget.max_seconds;
  BubbleResult result;
  // A robot in flight may know a way although the sampler found none.
  const bool may_go_on = method.current != nullptr && progress.bubbles >= 2;
  if (progress.status == PlanStatus::connected || may_go_on) {
    result = search_and_optimize(method, builder.cover(), builder, has_time ? &budget : nullptr);
  }
  result.cover = progress;
  if (result.solution.trajectory) result.cover.status = PlanStatus::connected;
  if (result.cover.status == PlanStatus::no_path && result.solution.failure.empty())
    result.solution.failure = builder.exhaustion_reason();
  result.cover.field_queries = builder.field_queries();
  result.cover.field_calls = builder.field_calls();
  result.cover.bubbles = builder.cover().size();
  return result;
}

template <int Dim>
void grow_cover(const BubbleMethod<Dim>& method, CoverBuilder<Dim>& builder) {
  if constexpr (Dim == any_dimension) {
    if (method.joint_planner &&
        grow_joint_trees(builder, method.cover.budget, *method.joint_planner))
      return;
  }
  method.grow(builder);
}

}  // namespace

template <int Dim>
std::vector<BubbleResult> BubbleMethod<Dim>::run(const Field<Dim>& field, const Query<Dim>& query,
                                                 CoverBuilder<Dim>& builder,
                                                 std::span<const Budget> smaller_budgets) const {
  builder.measure_cpu_time(measures_cpu_time);
  if constexpr (Dim == any_dimension) {
    if (const auto* space = dynamic_cast<const JointSpace*>(&field))
      return run_in_joint_space(*this, *space, query, builder, smaller_budgets);
  }
  if (builder.begin(field, query, cover, smaller_budgets)) grow_cover(*this, builder);
  const Cover<Dim>& whole = builder.cover();
  std::vector<BubbleResult> results;
  if ((may_extend_cover || current != nullptr) && smaller_budgets.empty()) {
    results.push_back(extend_and_optimize(*this, builder));
    return results;
  }
  for (const CoverProgress& progress : builder.finish()) {
    if (!results.empty() && results.back().cover.bubbles == progress.bubbles) {
      results.push_back(results.back());
    } else if (progress.status != PlanStatus::connected) {
      results.emplace_back();
    } else if (progress.bubbles == whole.size()) {
      results.push_back(search_and_optimize(*this, whole, builder, nullptr));
    } else {
      results.push_back(
          search_and_optimize(*this, first_bubbles(whole, progress.bubbles), builder, nullptr));
    }
    results.back().cover = progress;
    if (progress.status == PlanStatus::no_path)
      results.back().solution.failure = builder.exhaustion_reason();
  }
  return results;
}

template struct BubbleMethod<2>;
template struct BubbleMethod<3>;
template struct BubbleMethod<any_dimension>;

}  // namespace bubblecover
