#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// The seed does not depend on budgets or the optimiser, so that sweeps of these compare like with
/// like.
std::uint64_t trial_seed(std::int64_t seed, std::uint64_t query_id, std::int64_t repeat,
                         const Planner& planner);

/// Runs trials on one thread, and reuses its memory between them.
class TrialRunner {
 public:
  /// The experiment's fields must be fitted. Once `stop` is set, `run` may throw Interrupted.
  explicit TrialRunner(const Experiment& experiment, const std::atomic<bool>* stop = nullptr);

  /// The outcomes of trials that differ only in their planner, within one BudgetGroup and in its
  /// order. A failure or a time limit is an outcome like any other.
  std::vector<Outcome> run(std::span<const Trial> trials, Saved saved);

 private:
  std::vector<Outcome> plan_and_measure(std::span<const Trial> trials, Saved saved);
  std::vector<Outcome> run_singly(std::span<const Trial> trials, Saved saved);

  const Experiment& experiment_;
  const std::atomic<bool>* stop_;
  ThreadMemory memory_;
};

}  // namespace bubblecover
