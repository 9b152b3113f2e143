#include "bubblecover/pipeline/experiment/trial.hpp"

#include <fmt/format.h>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/budget/stopwatch.hpp"

namespace bubblecover {
namespace {

// The thread's CPU time up to a millisecond ago. Only a failed trial needs it, and a system call
// for each trial would slow a sweep of very short ones.
double recent_cpu_seconds() {
  thread_local double reading = thread_cpu_seconds();
  thread_local Stopwatch age;
  if (age.seconds() > 1e-3) {
    reading = thread_cpu_seconds();
    age = {};
  }
  return reading;
}

Outcome abandoned(std::string_view ending, std::string message, const Stopwatch& stopwatch,
                  const InterruptScope& scope) {
  const Effort& effort = scope.effort();
  Outcome outcome;
  outcome.field_queries = effort.field_queries;
  outcome.field_calls = effort.field_calls;
  outcome.iterations = effort.iterations;
  outcome.bubbles = effort.bubbles;
  outcome.status = ending;
  outcome.message = std::move(message);
  outcome.seconds = stopwatch.seconds() - scope.seconds_paused();
  // It has no arrays. Mark all as saved, so that asking for more of them does not rerun the trial.
  outcome.saved = saved_trajectory | saved_cover | saved_example;
  return outcome;
}

}  // namespace

std::uint64_t trial_seed(std::int64_t seed, std::uint64_t query_id, std::int64_t repeat,
                         const Planner& planner) {
  std::uint64_t mixed = hash_combine(hash_combine(seed, query_id), repeat);
  for (const char letter : planner.type())
    mixed = hash_combine(mixed, static_cast<unsigned char>(letter));
  return mixed;
}

TrialRunner::TrialRunner(const Experiment& experiment, const std::atomic<bool>* stop)
    : experiment_(experiment), stop_(stop) {}

std::vector<Outcome> TrialRunner::plan_and_measure(std::span<const Trial> trials, Saved saved) {
  const Trial& trial = trials.back();
  const Config& config = experiment_.config;
  const Environment& environment = experiment_.environments[trial.environment];
  const EnvironmentEntry& entry = experiment_.manifest.environments[trial.environment];
  const LoadedMap& map = experiment_.maps[environment.map];
  const Planner& planner = *config.planners[trial.planner].section.planner;
  std::vector<Budget> budgets;
  for (const Trial& each : trials)
    budgets.push_back(config.planners[each.planner].section.planner->budget());

  const Problem problem{
      .field = environment.space,
      .margin = environment.robot->margin(),
      .ends = entry.pair(trial.query),
      .budgets = budgets,
      .seed = trial_seed(entry.seed, entry.query_ids[trial.query], trial.repeat, planner),
      .wants_cover = (saved & (saved_cover | saved_example)) != 0,
      .map = &map.ingested.file.map,
      .exact_field = &map.exact};
  const MetricsStage& metrics = config.settings[environment.settings].section.metrics;
  std::vector<Outcome> outcomes = metrics.run(planner.plan(problem, memory_), planner,
                                              *environment.robot, environment.free_sample, saved);
  for (Outcome& outcome : outcomes) {
    std::string why =
        explain_blocked_end(*environment.robot, environment.fitted, outcome.status, problem.ends);
    if (!why.empty()) outcome.message = std::move(why);
  }
  return outcomes;
}

// Reruns a failed group one budget at a time, since the smaller budgets may end before the failure.
std::vector<Outcome> TrialRunner::run_singly(std::span<const Trial> trials, Saved saved) {
  std::vector<Outcome> outcomes;
  for (const Trial& trial : trials) {
    const bool is_over_time = !outcomes.empty() && outcomes.back().exceeded_limit > 0;
    outcomes.push_back(is_over_time ? outcomes.back() : run({&trial, 1}, saved).front());
  }
  return outcomes;
}

std::vector<Outcome> TrialRunner::run(std::span<const Trial> trials, Saved saved) {
  const auto time_limit = experiment_.manifest.environments[trials.front().environment].time_limit;
  // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): it does not follow exceptions.
  const double cpu_began = recent_cpu_seconds();
  const Stopwatch stopwatch;
  Outcome failure;
  const InterruptScope scope(stop_, time_limit);
  try {
    return plan_and_measure(trials, saved);
  } catch (const Interrupted&) {
    if (!time_limit || (stop_ != nullptr && *stop_)) throw;
    failure = abandoned(status::budget_exhausted,
                        fmt::format("abandoned at the time limit of {} s", *time_limit), stopwatch,
                        scope);
    failure.exceeded_limit = *time_limit;
  } catch (const std::exception& error) {
    failure = abandoned(status::error, error.what(), stopwatch, scope);
  } catch (...) {
    failure = abandoned(status::error, "an exception of unknown type", stopwatch, scope);
  }
  failure.seconds_cpu = cpu_seconds_since(cpu_began, failure.seconds);
  return trials.size() == 1 ? std::vector{failure} : run_singly(trials, saved);
}

}  // namespace bubblecover
