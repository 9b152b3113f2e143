#include "bubblecover/plan/bubble_method.hpp"

#include <stdexcept>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/plan/joint_method.hpp"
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
                                 const CoverBuilder<Dim>& builder) {
  BubbleResult result;
  const double cpu_began = method.measures_cpu_time ? thread_cpu_seconds() : 0;
  const Stopwatch searching;
  std::optional<BubblePath> path = shortest_bubble_path(cover, builder, method.search);
  result.seconds_search = searching.seconds();
  if (!path) throw std::logic_error("the sampler reported a connection that its cover lacks");
  result.path = std::move(*path);

  const Stopwatch optimizing;
  result.solution = trajectory_along(cover, result.path, builder.query(), method.optimize);
  result.seconds_optimize = optimizing.seconds();
  if (method.measures_cpu_time) {
    result.seconds_cpu =
        cpu_seconds_since(cpu_began, result.seconds_search + result.seconds_optimize);
  }
  return result;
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
  if (builder.begin(field, query, cover, smaller_budgets)) grow(builder);
  const Cover<Dim>& whole = builder.cover();
  std::vector<BubbleResult> results;
  for (const CoverProgress& progress : builder.finish()) {
    if (!results.empty() && results.back().cover.bubbles == progress.bubbles) {
      results.push_back(results.back());
    } else if (progress.status != PlanStatus::connected) {
      results.emplace_back();
    } else if (progress.bubbles == whole.size()) {
      results.push_back(search_and_optimize(*this, whole, builder));
    } else {
      results.push_back(
          search_and_optimize(*this, first_bubbles(whole, progress.bubbles), builder));
    }
    results.back().cover = progress;
  }
  return results;
}

template struct BubbleMethod<2>;
template struct BubbleMethod<3>;
template struct BubbleMethod<any_dimension>;

}  // namespace bubblecover
