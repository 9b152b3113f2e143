#include "bubblecover/baseline/baseline.hpp"

#include <stdexcept>

#include "bubblecover/baseline/detail/planners.hpp"
#include "bubblecover/baseline/detail/simplify.hpp"
#include "bubblecover/plan/polyline.hpp"

namespace bubblecover {
namespace {

void validate(const BaselineOptions& options) {
  const auto require = [](bool holds, const char* rule) {
    if (!holds) throw std::invalid_argument(rule);
  };
  require(options.resolution > 0, "a baseline's resolution must be above 0");
  require(options.speed > 0, "a baseline's speed must be above 0");
  require(options.rrt.range.value_or(1) > 0, "a baseline's range must be above 0");
  require(options.rrt.goal_bias > 0 && options.rrt.goal_bias <= max_goal_bias,
          "a baseline's goal_bias must be above 0 and at most max_goal_bias");
  require(options.rrt.rewire_factor > 0 && options.bit.rewire_factor > 0,
          "a baseline's rewire_factor must be above 0");
  require(options.bit.batch_size > 0, "a baseline's batch_size must be at least 1");
}

std::vector<BaselineResult> plan(const detail::Problem& problem, const detail::IsFree& is_free,
                                 const BaselineOptions& options, std::span<const Budget> budgets,
                                 std::uint64_t seed) {
  const auto without_search = [&](PlanStatus status, std::int64_t field_queries,
                                  const std::optional<Trajectory>& path = {}) {
    return std::vector<BaselineResult>(budgets.size(), {status, field_queries, 0, path, 0});
  };
  const int dimension = problem.start.size();
  if (!is_free(problem.start)) return without_search(PlanStatus::start_in_collision, 1);
  if (!is_free(problem.goal)) return without_search(PlanStatus::goal_in_collision, 2);
  if (distance(problem.start, problem.goal) == 0) {
    detail::Polyline stay(problem.start.begin(), problem.start.end());
    stay.insert(stay.end(), problem.goal.begin(), problem.goal.end());
    return without_search(PlanStatus::connected, 2, along_polyline(stay, dimension, options.speed));
  }

  Random seeds(seed);
  BudgetTracker<detail::Polyline> tracker(budgets, 2);
  detail::search(problem, is_free, options, tracker, Random(seeds.bits()));

  const Random simplifier_random(seeds.bits());
  std::vector<BaselineResult> results;
  const detail::Polyline* previous = nullptr;
  detail::Simplified finished;
  for (const auto& [field_queries, iterations, seconds, seconds_cpu, path, ran_out] :
       tracker.checkpoints()) {
    if (path.empty()) {
      results.push_back(
          {PlanStatus::budget_exhausted, field_queries, iterations, {}, seconds, seconds_cpu});
      continue;
    }
    if (!options.simplify) {
      finished = {path};
    } else if (previous == nullptr || path != *previous) {
      finished = detail::simplify(problem, is_free, options.resolution, path, simplifier_random);
      previous = &path;
    }
    results.push_back({PlanStatus::connected, field_queries + finished.field_queries, iterations,
                       along_polyline(finished.path, dimension, options.speed),
                       seconds + finished.seconds, seconds_cpu + finished.seconds_cpu});
  }
  return results;
}

}  // namespace

template <int Dim>
std::vector<BaselineResult> plan_baseline(const Field<Dim>& field, const Query<Dim>& query,
                                          double robot_radius, const BaselineOptions& options,
                                          std::span<const Budget> budgets, std::uint64_t seed) {
  validate(options);
  const auto to_any_dimension = [](const Point<Dim>& point) { return Point<any_dimension>(point); };
  const detail::Problem problem{
      {to_any_dimension(field.bounds().min), to_any_dimension(field.bounds().max)},
      to_any_dimension(query.start),
      to_any_dimension(query.goal)};
  Point<Dim> probe = query.start;
  const auto is_free = [&](detail::Position position) {
    for (int axis = 0; axis < probe.size(); ++axis) probe[axis] = position[axis];
    return field.distance(probe) > robot_radius;
  };
  return plan(problem, is_free, options, budgets, seed);
}

template std::vector<BaselineResult> plan_baseline(const Field<2>&, const Query<2>&, double,
                                                   const BaselineOptions&, std::span<const Budget>,
                                                   std::uint64_t);
template std::vector<BaselineResult> plan_baseline(const Field<3>&, const Query<3>&, double,
                                                   const BaselineOptions&, std::span<const Budget>,
                                                   std::uint64_t);
template std::vector<BaselineResult> plan_baseline(const Field<any_dimension>&,
                                                   const Query<any_dimension>&, double,
                                                   const BaselineOptions&, std::span<const Budget>,
                                                   std::uint64_t);

}  // namespace bubblecover
