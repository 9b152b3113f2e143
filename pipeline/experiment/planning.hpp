#pragma once

#include <span>
#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

template <int Dim>
struct Problem {
  const Fields<Dim>& fields;
  const Settings& settings;
  const PlannerConfig& planner;
  Query<Dim> query;
  std::uint64_t seed;
  Saved saved;
  /// Only for an arm.
  const JointSpace* joint_space;
  /// Measuring a smooth curve takes as long as a short plan.
  bool wants_length = true;
  /// Reading the CPU clock adds a few microseconds to a call.
  bool wants_cpu_time = true;

  /// What the planner must leave of the field's distance.
  double margin() const { return joint_space ? 0 : settings.robot_radius; }
};

/// The stream leaves out budgets and the optimiser, so that sweeps of these compare like with like.
std::uint64_t trial_seed(std::int64_t seed, std::uint64_t query_id, std::int64_t repeat,
                         const PlannerConfig& planner);

std::string_view status_of(PlanStatus ending);

/// Whether a cover of this size is wanted.
bool keeps_cover(Saved saved, std::size_t bubbles);

/// Distance stops at 0, so a point robot's clearance is not negative even inside a wall.
bool touches_obstacle(const Outcome& outcome, const Settings& settings);

/// The stage metrics. The outcome keeps the trajectory if that is wanted.
template <int Dim>
void record_trajectory(Trajectory trajectory, const Problem<Dim>& problem, Outcome& outcome);

/// The stages baseline and metrics, with an outcome for each of the ascending `budgets`.
template <int Dim>
std::vector<Outcome> run_baseline(const Problem<Dim>& problem, std::span<const Budget> budgets);

/// The same for the stages cover, search, optimize and metrics. It reuses its memory.
template <int Dim>
class BubblePlanner {
 public:
  std::vector<Outcome> run(const Problem<Dim>& problem, std::span<const Budget> budgets);

 private:
  const Cover<Dim>& first_bubbles(std::size_t count);
  Outcome use_cover(const Problem<Dim>& problem, const CoverProgress& stop);
  void count_effort(const Problem<Dim>& problem, const CoverProgress& stop, Outcome& outcome);

  CoverBuilder<Dim> builder_;
  Cover<Dim> prefix_;
};

}  // namespace bubblecover
