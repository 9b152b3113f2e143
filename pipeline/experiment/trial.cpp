#include "bubblecover/pipeline/experiment/trial.hpp"

#include <fmt/format.h>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/budget/stopwatch.hpp"

namespace bubblecover {
namespace {

Outcome abandoned(std::string_view ending, std::string message, const Stopwatch& stopwatch,
                  const Effort& effort) {
  Outcome outcome;
  outcome.field_queries = effort.field_queries;
  outcome.iterations = effort.iterations;
  outcome.bubbles = effort.bubbles;
  outcome.status = ending;
  outcome.message = std::move(message);
  outcome.seconds = stopwatch.seconds();
  // It has no arrays, whichever are asked for.
  outcome.saved = saved_trajectory | saved_cover | saved_example;
  return outcome;
}

}  // namespace

TrialRunner::TrialRunner(const Experiment& experiment, const std::atomic<bool>* stop)
    : experiment_(experiment), stop_(stop) {}

std::vector<Outcome> TrialRunner::run_unguarded(std::span<const Trial> trials, Saved saved) {
  const Trial& trial = trials.back();
  const Config& config = experiment_.config;
  const Environment& environment = experiment_.environments[trial.environment];
  const EnvironmentEntry& entry = experiment_.manifest.environments[trial.environment];
  const PlannerConfig& planner = config.planners[trial.planner].section;
  const auto pair = entry.pair(trial.query);
  std::vector<Budget> budgets;
  for (const Trial& each : trials)
    budgets.push_back(config.planners[each.planner].section.budget());

  const JointSpace* joints = environment.joint_space ? &*environment.joint_space : nullptr;
  const std::size_t axes = pair.size() / 2;
  const auto plan = [&]<int Dim>(const Fields<Dim>& fields) {
    const Problem<Dim> problem{
        fields,
        config.settings[environment.settings].section,
        planner,
        {Point<Dim>(pair.first(axes)), Point<Dim>(pair.last(axes))},
        trial_seed(entry.seed, entry.query_ids[trial.query], trial.repeat, planner),
        saved,
        joints};
    if (problem.planner.is_baseline) return run_baseline(problem, budgets);
    if constexpr (Dim != any_dimension) {
      if (problem.planner.explores) {
        const auto& map = std::get<Map<Dim>>(experiment_.maps[environment.map].ingested.file.map);
        return std::vector{std::get<ExploringPlanner<Dim>>(explorers_).run(problem, map)};
      }
    }
    return std::get<BubblePlanner<Dim>>(planners_).run(problem, budgets);
  };
  std::vector<Outcome> outcomes =
      joints ? plan(joints->fields) : std::visit(plan, environment.fields);
  for (Outcome& outcome : outcomes) outcome.saved = saved;
  return outcomes;
}

// What ended a shared run need not have ended the smaller budgets.
std::vector<Outcome> TrialRunner::run_singly(std::span<const Trial> trials, Saved saved) {
  std::vector<Outcome> outcomes;
  for (const Trial& trial : trials) {
    const bool hopeless = !outcomes.empty() && outcomes.back().exceeded_limit > 0;
    outcomes.push_back(hopeless ? outcomes.back() : run({&trial, 1}, saved).front());
  }
  return outcomes;
}

std::vector<Outcome> TrialRunner::run(std::span<const Trial> trials, Saved saved) {
  const auto time_limit = experiment_.manifest.environments[trials.front().environment].time_limit;
  // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): it does not follow exceptions.
  const double cpu_began = thread_cpu_seconds();
  const Stopwatch stopwatch;
  Outcome failure;
  const InterruptScope scope(stop_, time_limit);
  try {
    return run_unguarded(trials, saved);
  } catch (const Interrupted&) {
    if (!time_limit || (stop_ != nullptr && *stop_)) throw;
    failure = abandoned(status::budget_exhausted,
                        fmt::format("abandoned at the time limit of {} s", *time_limit), stopwatch,
                        scope.effort());
    failure.exceeded_limit = *time_limit;
  } catch (const std::exception& error) {
    failure = abandoned(status::error, error.what(), stopwatch, scope.effort());
  } catch (...) {
    failure = abandoned(status::error, "an exception of unknown type", stopwatch, scope.effort());
  }
  failure.seconds_cpu = cpu_seconds_since(cpu_began, failure.seconds);
  return trials.size() == 1 ? std::vector{failure} : run_singly(trials, saved);
}

}  // namespace bubblecover
