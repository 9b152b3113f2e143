#include "bubblecover/plan/bubble_method.hpp"

#include <stdexcept>

#include "bubblecover/plan/joint_method.hpp"
#include "bubblecover/plan/optimize_path.hpp"
#include "bubblecover/plan/replanning.hpp"
#include "bubblecover/plan/stage_clock.hpp"
#include "bubblecover/robot/joint_space.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Cover<Dim> first_bubbles(const Cover<Dim>& cover, std::size_t count) {
  return {{cover.centers.begin(), cover.centers.begin() + count * cover.dimension()},
          {cover.radii.begin(), cover.radii.begin() + count}};
}

template <int Dim>
void search_and_optimize(const BubbleMethod<Dim>& method, const Cover<Dim>& cover,
                         CoverBuilder<Dim>& builder, const Budget* budget, BubbleResult& result) {
  StageClock clock(method.clocks);
  if (builder.status() == PlanStatus::connected) {
    std::optional<BubblePath> path = shortest_bubble_path(cover, builder, method.search);
    if (!path) throw std::logic_error("the sampler reported a connection that its cover lacks");
    result.path = std::move(*path);
  }
  result.seconds_search = clock.end_stage();
  result.solution = method.current != nullptr
                        ? optimize_in_flight(builder, method.cover.budget, method.optimize,
                                             *method.current, result.path)
                        : optimize_path(cover, builder, budget, method.optimize, result.path);
  result.seconds_optimize = clock.end_stage();
  result.seconds_cpu = clock.cpu_seconds();
}

template <int Dim>
void grow_cover(const BubbleMethod<Dim>& method, const Field<Dim>& field, const Query<Dim>& query,
                CoverBuilder<Dim>& builder, std::span<const Budget> smaller_budgets) {
  builder.set_clocks(method.clocks);
  // The paper's samplers keep the radii of their definition.
  builder.use_quick_distances(method.joint_planner.has_value());
  if (!builder.begin(field, query, method.cover, smaller_budgets)) return;
  if constexpr (Dim == any_dimension) {
    if (method.joint_planner &&
        grow_joint_trees(builder, method.cover.budget, *method.joint_planner))
      return;
  }
  method.grow(builder);
}

}  // namespace

template <int Dim>
BubbleResult BubbleMethod<Dim>::run(const Field<Dim>& field, const Query<Dim>& query,
                                    CoverBuilder<Dim>& builder) const {
  if constexpr (Dim == any_dimension) {
    if (const auto* space = dynamic_cast<const JointSpace*>(&field))
      return run_in_joint_space(*this, *space, query, builder, cover.budget);
  }
  grow_cover(*this, field, query, builder, {});
  BubbleResult result{.cover = builder.finish().back()};
  CoverProgress& progress = result.cover;
  const bool has_time = !cover.budget.max_seconds || progress.seconds < *cover.budget.max_seconds;
  // A robot in flight may know a way although the sampler found none.
  if (progress.status == PlanStatus::connected || (current != nullptr && progress.bubbles >= 2)) {
    search_and_optimize(*this, builder.cover(), builder,
                        may_extend_cover && has_time ? &cover.budget : nullptr, result);
  }
  if (result.solution.trajectory) progress.status = PlanStatus::connected;
  if (progress.status == PlanStatus::no_path && result.solution.failure.empty())
    result.solution.failure = builder.exhaustion_reason();
  progress.field_queries = builder.field_queries();
  progress.field_calls = builder.field_calls();
  progress.bubbles = builder.cover().size();
  return result;
}

template <int Dim>
std::vector<BubbleResult> BubbleMethod<Dim>::run(const Field<Dim>& field, const Query<Dim>& query,
                                                 CoverBuilder<Dim>& builder,
                                                 std::span<const Budget> smaller_budgets) const {
  std::vector<BubbleResult> results;
  if (smaller_budgets.empty()) {
    results.push_back(run(field, query, builder));
    return results;
  }
  if constexpr (Dim == any_dimension) {
    if (const auto* space = dynamic_cast<const JointSpace*>(&field)) {
      for (const Budget& budget : smaller_budgets)
        results.push_back(run_in_joint_space(*this, *space, query, builder, budget));
      results.push_back(run(field, query, builder));
      return results;
    }
  }
  grow_cover(*this, field, query, builder, smaller_budgets);
  const Cover<Dim>& whole = builder.cover();
  for (const CoverProgress& progress : builder.finish()) {
    const bool is_unchanged = !results.empty() && results.back().cover.bubbles == progress.bubbles;
    results.push_back(is_unchanged ? results.back() : BubbleResult());
    BubbleResult& result = results.back();
    if (!is_unchanged && progress.status == PlanStatus::connected) {
      if (progress.bubbles == whole.size()) {
        search_and_optimize(*this, whole, builder, nullptr, result);
      } else {
        search_and_optimize(*this, first_bubbles(whole, progress.bubbles), builder, nullptr,
                            result);
      }
    }
    result.cover = progress;
    if (progress.status == PlanStatus::no_path)
      result.solution.failure = builder.exhaustion_reason();
  }
  return results;
}

template struct BubbleMethod<2>;
template struct BubbleMethod<3>;
template struct BubbleMethod<any_dimension>;

}  // namespace bubblecover
