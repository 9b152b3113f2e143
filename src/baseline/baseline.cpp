#include "bubblecover/baseline/baseline.hpp"

#include <algorithm>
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
  require(options.batch.value_or(1) > 0, "a baseline's batch must be at least 1");
}

// `CollisionCheck::are_free` on a field.
template <int Dim>
class FieldCheck {
 public:
  FieldCheck(const Field<Dim>& field, double robot_radius)
      : field_(field), robot_radius_(robot_radius), points_{field.bounds().min} {}

  bool operator()(const double* positions, int count) {
    if (count > 1) return are_all_free(positions, count);
    Point<Dim>& point = points_[0];
    for (int axis = 0; axis < point.size(); ++axis) point[axis] = positions[axis];
    return field_.has_clearance(point, robot_radius_);
  }

 private:
  // Inlining it would slow the single queries.
  [[gnu::noinline]] bool are_all_free(const double* positions, std::size_t count) {
    if (points_.size() < count) points_.resize(count, field_.bounds().min);
    distances_.resize(count);
    const auto points = std::span(points_).first(count);
    for (Point<Dim>& point : points) {
      for (int axis = 0; axis < point.size(); ++axis) point[axis] = *positions++;
    }
    field_.distances(points, distances_);
    return std::ranges::all_of(distances_, [this](double value) { return value > robot_radius_; });
  }

  const Field<Dim>& field_;
  double robot_radius_;
  std::vector<Point<Dim>> points_;
  std::vector<double> distances_;
};

std::vector<BaselineResult> plan(const detail::Problem& problem,
                                 const detail::CollisionCheck& check,
                                 const BaselineOptions& options, std::span<const Budget> budgets,
                                 std::uint64_t seed) {
  const auto without_search = [&](PlanStatus status, std::int64_t field_queries,
                                  const std::optional<Trajectory>& path = {}) {
    return std::vector<BaselineResult>(budgets.size(), {.status = status,
                                                        .field_queries = field_queries,
                                                        .path = path,
                                                        .field_calls = field_queries});
  };
  const auto is_free = [&](detail::Position end) { return check.are_free(end.data(), 1); };
  const int dimension = problem.start.size();
  if (!is_free(problem.start)) return without_search(PlanStatus::start_in_collision, 1);
  if (!is_free(problem.goal)) return without_search(PlanStatus::goal_in_collision, 2);
  if (distance(problem.start, problem.goal) == 0) {
    detail::Polyline stay(problem.start.begin(), problem.start.end());
    stay.insert(stay.end(), problem.goal.begin(), problem.goal.end());
    return without_search(PlanStatus::connected, 2, along_polyline(stay, dimension, options.speed));
  }

  Random seeds(seed);
  BudgetTracker tracker(budgets, 2);
  detail::search(problem, check, options, tracker, Random(seeds.bits()));

  const Random simplifier_random(seeds.bits());
  std::vector<BaselineResult> results;
  const detail::Polyline* previous = nullptr;
  detail::Simplified finished;
  for (const auto& [field_queries, field_calls, iterations, ran_out, seconds, seconds_cpu, path] :
       tracker.checkpoints()) {
    if (path.empty()) {
      results.push_back({PlanStatus::budget_exhausted, field_queries, iterations, std::nullopt,
                         seconds, seconds_cpu, field_calls});
      continue;
    }
    if (!options.simplify) {
      finished = {path};
    } else if (previous == nullptr || path != *previous) {
      finished = detail::simplify(problem, check, path, simplifier_random);
      previous = &path;
    }
    results.push_back({PlanStatus::connected, field_queries + finished.field_queries, iterations,
                       along_polyline(finished.path, dimension, options.speed),
                       seconds + finished.seconds, seconds_cpu + finished.seconds_cpu,
                       field_calls + finished.field_calls});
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
  const detail::CollisionCheck check{FieldCheck<Dim>(field, robot_radius), options.resolution,
                                     options.batch.value_or(std::max(field.preferred_batch(), 1))};
  return plan(problem, check, options, budgets, seed);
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
