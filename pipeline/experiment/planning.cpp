#include "bubblecover/pipeline/experiment/planning.hpp"

#include <utility>
#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/stopwatch.hpp"

namespace bubblecover {

std::uint64_t trial_seed(std::int64_t seed, std::uint64_t query_id, std::int64_t repeat,
                         const PlannerConfig& planner) {
  std::uint64_t mixed = combine(combine(seed, query_id), repeat);
  if (planner.explores) return mixed;
  for (const char letter : planner.is_baseline ? planner.baseline.type : planner.cover.type) {
    mixed = combine(mixed, static_cast<unsigned char>(letter));
  }
  return mixed;
}

bool keeps_cover(Saved saved, std::size_t bubbles) {
  // More would only blacken a picture.
  constexpr std::size_t most_example_bubbles = 20'000;
  return (saved & saved_cover) != 0 ||
         ((saved & saved_example) != 0 && bubbles <= most_example_bubbles);
}

bool touches_obstacle(const Outcome& outcome, const Settings& settings) {
  return outcome.min_clearance + settings.robot_radius <= settings.metrics.clearance_tolerance;
}

std::string_view status_of(PlanStatus ending) {
  switch (ending) {
    case PlanStatus::start_in_collision:
      return status::start_in_collision;
    case PlanStatus::goal_in_collision:
      return status::goal_in_collision;
    case PlanStatus::connected:
      return status::solved;
    case PlanStatus::no_path:
      return status::no_path;
    case PlanStatus::budget_exhausted:
      break;
  }
  return status::budget_exhausted;
}

template <int Dim>
void record_trajectory(Trajectory trajectory, const Problem<Dim>& problem, Outcome& outcome) {
  const Settings& settings = problem.settings;
  const JointSpace* joints = problem.joint_space;
  outcome.segments = std::ssize(trajectory.durations);
  if (problem.wants_length) outcome.length = arc_length(trajectory);
  outcome.duration = duration(trajectory);
  if (joints) {
    outcome.min_clearance = settings.metrics.clearance(trajectory, *joints->workspace, joints->arm);
  } else if (const auto& exact = problem.fields.exact) {
    outcome.min_clearance = settings.metrics.clearance(trajectory, *exact, settings.robot_radius);
  }
  if ((problem.saved & (saved_trajectory | saved_example)) == 0) return;
  outcome.durations = std::move(trajectory.durations);
  outcome.control_points = std::move(trajectory.control_points);
}

template <int Dim>
std::vector<Outcome> run_baseline(const Problem<Dim>& problem, std::span<const Budget> budgets) {
  std::vector<Outcome> outcomes;
  for (BaselineResult& result :
       plan_baseline(*problem.fields.fitted, problem.query, problem.margin(),
                     problem.planner.baseline.planner, budgets, problem.seed)) {
    Outcome& outcome = outcomes.emplace_back();
    outcome.status = status_of(result.status);
    outcome.field_queries = result.field_queries;
    outcome.iterations = result.iterations;
    outcome.seconds = outcome.seconds_baseline = result.seconds;
    outcome.seconds_cpu = result.seconds_cpu;
    if (result.path) record_trajectory(std::move(*result.path), problem, outcome);
    outcome.cost = outcome.length;
    if (touches_obstacle(outcome, problem.settings)) {
      outcome.message = "the path touches or crosses an obstacle; lower baseline.resolution";
    }
  }
  return outcomes;
}

template <int Dim>
std::vector<Outcome> BubblePlanner<Dim>::run(const Problem<Dim>& problem,
                                             std::span<const Budget> budgets) {
  Random random(problem.seed);
  builder_.measure_cpu_time(problem.wants_cpu_time);
  const auto stops = problem.planner.cover.run(*problem.fields.fitted, problem.query,
                                               problem.margin(), budgets, random, builder_);
  std::vector<Outcome> outcomes;
  Outcome finished;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const bool same_cover = i > 0 && stops[i].bubbles == stops[i - 1].bubbles;
    if (!same_cover) finished = use_cover(problem, stops[i]);
    // The next budget may have the same cover.
    outcomes.push_back(i + 1 < stops.size() ? finished : std::exchange(finished, {}));
    count_effort(problem, stops[i], outcomes.back());
  }
  return outcomes;
}

template <int Dim>
const Cover<Dim>& BubblePlanner<Dim>::first_bubbles(std::size_t count) {
  const Cover<Dim>& whole = builder_.cover();
  if (count == whole.size()) return whole;
  prefix_.centers.assign(whole.centers.begin(), whole.centers.begin() + count * whole.dimension());
  prefix_.radii.assign(whole.radii.begin(), whole.radii.begin() + count);
  return prefix_;
}

template <int Dim>
Outcome BubblePlanner<Dim>::use_cover(const Problem<Dim>& problem, const CoverProgress& stop) {
  Outcome outcome;
  const Cover<Dim>& cover = first_bubbles(stop.bubbles);
  const bool keep_cover = keeps_cover(problem.saved, cover.size());
  if (keep_cover) {
    outcome.centers = cover.centers;
    outcome.radii = cover.radii;
  }
  if (stop.status != PlanStatus::connected) return outcome;

  const double cpu_began = problem.wants_cpu_time ? thread_cpu_seconds() : 0;
  const Stopwatch searching;
  const auto path = problem.planner.search.run(cover, builder_);
  outcome.seconds_search = searching.seconds();
  if (!path) throw std::logic_error("the sampler reported a connection that its cover lacks");
  if (keep_cover) outcome.path.assign(path->bubbles.begin(), path->bubbles.end());

  const Stopwatch optimizing;
  TrajectorySolution solution = problem.planner.optimize.run(cover, *path, problem.query);
  outcome.seconds_optimize = optimizing.seconds();
  if (problem.wants_cpu_time) {
    outcome.seconds_cpu =
        cpu_seconds_since(cpu_began, outcome.seconds_search + outcome.seconds_optimize);
  }
  outcome.message = std::move(solution.failure);
  if (!solution.trajectory) return outcome;
  if (!solution.converged) outcome.message = "the optimiser stopped short of its tolerance";
  outcome.cost = solution.cost;
  outcome.cost_lower_bound = solution.lower_bound;
  record_trajectory(std::move(*solution.trajectory), problem, outcome);
  return outcome;
}

template <int Dim>
void BubblePlanner<Dim>::count_effort(const Problem<Dim>& problem, const CoverProgress& stop,
                                      Outcome& outcome) {
  const bool lacks_curve = stop.status == PlanStatus::connected && outcome.segments == 0;
  outcome.status = lacks_curve ? status::optimizer_failed : status_of(stop.status);
  outcome.field_queries = stop.field_queries;
  outcome.iterations = stop.iterations;
  outcome.bubbles = static_cast<std::int64_t>(stop.bubbles);
  outcome.seconds_cover = stop.seconds;
  outcome.seconds = stop.seconds + outcome.seconds_search + outcome.seconds_optimize;
  outcome.seconds_cpu += stop.seconds_cpu;
  if constexpr (Dim != any_dimension) {
    const auto& sample = problem.fields.free_sample;
    if (!sample) return;
    outcome.reachable_share =
        sample->reachable_share(first_bubbles(stop.bubbles), builder_.added_in(), stop.iterations,
                                problem.settings.metrics.reachable_area.every);
  }
}

template void record_trajectory(Trajectory, const Problem<2>&, Outcome&);
template void record_trajectory(Trajectory, const Problem<3>&, Outcome&);
template std::vector<Outcome> run_baseline(const Problem<2>&, std::span<const Budget>);
template std::vector<Outcome> run_baseline(const Problem<3>&, std::span<const Budget>);
template std::vector<Outcome> run_baseline(const Problem<any_dimension>&, std::span<const Budget>);
template class BubblePlanner<2>;
template class BubblePlanner<3>;
template class BubblePlanner<any_dimension>;

}  // namespace bubblecover
