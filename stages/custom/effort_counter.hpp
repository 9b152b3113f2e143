#pragma once

#include <string_view>

#include "bubblecover/budget/budget_tracker.hpp"
#include "bubblecover/stages/custom/planner.hpp"
#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

/// Counts a custom planner's effort against one budget, and throws BudgetSpent beyond it.
class EffortCounter {
 public:
  explicit EffortCounter(const Budget& budget)
      : budget_(budget), tracker_({&budget, 1}, /*field_queries=*/2) {
    tracker_.begin();
  }

  /// For one call to the field.
  void count_queries(std::size_t queries) {
    iterations_since_query_ = 0;
    for (std::size_t i = 0; i < queries; ++i) {
      if (budget_.max_iterations && !budget_.max_queries && !budget_.max_seconds &&
          ++queries_since_iteration_ > max_queries_per_iteration) {
        stall_ =
            "the planner was stopped, since only its iterations are limited and it did not call "
            "next_iteration";
      }
      if (!stall_.empty() || !tracker_.next_queries(1)) stop_planner();
      tracker_.poll_interrupt();
    }
    if (queries > 0) tracker_.count_call();
  }

  bool next_iteration(bool has_path) {
    queries_since_iteration_ = 0;
    if (!budget_.max_iterations && !budget_.max_seconds &&
        ++iterations_since_query_ > max_iterations_per_query) {
      stall_ = "the planner was stopped, since only its queries are limited and it made no more";
    }
    return stall_.empty() && tracker_.next_iteration(has_path);
  }

  void count_path() {
    tracker_.poll_interrupt();
    if (!stall_.empty() || !tracker_.check(/*connected=*/true)) stop_planner();
  }

  /// The counts and the time since construction, with the status of a trial that has no path.
  Outcome finish() {
    tracker_.end();
    const auto& last = tracker_.checkpoints().front();
    Outcome outcome;
    outcome.status = last.ran_out || !stall_.empty() ? status::budget_exhausted : status::no_path;
    outcome.message = stall_;
    outcome.field_queries = last.field_queries;
    outcome.field_calls = last.field_calls;
    outcome.iterations = last.iterations;
    outcome.seconds = tracker_.seconds();
    outcome.seconds_cpu = tracker_.seconds_cpu(outcome.seconds);
    return outcome;
  }

 private:
  // NOLINTNEXTLINE(bugprone-std-exception-baseclass): a planner's own handlers must let it pass.
  [[noreturn]] static void stop_planner() { throw BudgetSpent(); }

  // Without these, a planner that never spends what its budget limits would run for ever.
  static constexpr std::int64_t max_queries_per_iteration = default_max_queries(Stop::goal);
  static constexpr std::int64_t max_iterations_per_query = 100'000;

  Budget budget_;
  BudgetTracker tracker_;
  std::int64_t queries_since_iteration_ = 0;
  std::int64_t iterations_since_query_ = 0;
  std::string_view stall_;
};

}  // namespace bubblecover
