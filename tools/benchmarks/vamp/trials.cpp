#include "trials.hpp"

#include "ball_models.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/metrics/clearance.hpp"
#include "bubblecover/plan/plan.hpp"

namespace vamp_race {
namespace {

using namespace bubblecover;

// A failure would fail again, and noise hardly changes a time above 50 ms.
bool needs_no_repeat(const Trial& trial) { return trial.effort > 0 && trial.microseconds > 50'000; }

template <int Dim>
void audit(const Field<Dim>& exact, const Trajectory& path, double robot_radius, Trial& trial) {
  trial.length = arc_length(path);
  trial.clearance = least_distance(exact, path, 1e-4) - robot_radius;
}

// With the query's own ends, so that a straight line has the same length for both planners.
template <int Dim>
Trajectory to_trajectory(const BallPath& path, const Query<Dim>& query) {
  Trajectory trajectory{Dim, 1, {}, {}};
  Point<Dim> from = query.start;
  for (std::size_t i = 1; i < path.corners.size(); ++i) {
    const auto& [x, y, z] = path.corners[i];
    const Point<Dim> to = i + 1 < path.corners.size() ? Point<Dim>{x, y, z} : query.goal;
    trajectory.durations.push_back(1);
    for (const Point<Dim>& end : {from, to}) {
      trajectory.control_points.insert(trajectory.control_points.end(), end.begin(), end.end());
    }
    from = to;
  }
  return trajectory;
}

}  // namespace

template <int Dim>
void run_ours(const Field<Dim>& exact, const Query<Dim>& query, double robot_radius, Trial& trial) {
  if (needs_no_repeat(trial)) return;
  PlanOptions options;
  options.cover.robot_radius = robot_radius;
  const Stopwatch stopwatch;
  const Plan<Dim> result = plan(exact, query, options);
  const double seconds = stopwatch.seconds();
  trial.effort = result.field_queries;
  if (!result.trajectory) return;
  if (trial.length == HUGE_VAL) audit(exact, *result.trajectory, robot_radius, trial);
  trial.microseconds = std::min(trial.microseconds, 1e6 * seconds);
}

template <int Dim>
void run_vamp(const BallPlanner& planner, const BallSettings& settings, const Field<Dim>& exact,
              const Query<Dim>& query, double robot_radius, Trial& trial) {
  if (needs_no_repeat(trial)) return;
  const bool is_first = trial.effort == 0;
  const BallPath path = planner.plan(to_vector(query.start), to_vector(query.goal), settings,
                                     is_first ? BallPlanner::default_max_nodes : trial.effort + 2);
  trial.effort = path.nodes;
  if (path.corners.empty()) return;
  if (is_first) audit(exact, to_trajectory(path, query), robot_radius, trial);
  trial.microseconds = std::min(trial.microseconds, 1e6 * path.seconds);
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return NAN;
  std::ranges::sort(values);
  return values[std::lround(share * static_cast<double>(values.size() - 1))];
}

double time_quantile(const Trials& trials, double share) {
  std::vector<double> times;
  for (const Trial& trial : trials) times.push_back(trial.microseconds);
  return quantile(std::move(times), share);
}

std::size_t failures(const Trials& trials) {
  return std::ranges::count(trials, HUGE_VAL, &Trial::length);
}

double unsafe_share(const Trials& trials, double depth) {
  const auto unsafe =
      std::ranges::count_if(trials, [&](const Trial& trial) { return trial.clearance < -depth; });
  return static_cast<double>(unsafe) /
         static_cast<double>(std::max<std::size_t>(trials.size() - failures(trials), 1));
}

template void run_ours(const Field<2>&, const Query<2>&, double, Trial&);
template void run_ours(const Field<3>&, const Query<3>&, double, Trial&);
template void run_vamp(const BallPlanner&, const BallSettings&, const Field<2>&, const Query<2>&,
                       double, Trial&);
template void run_vamp(const BallPlanner&, const BallSettings&, const Field<3>&, const Query<3>&,
                       double, Trial&);

}  // namespace vamp_race
