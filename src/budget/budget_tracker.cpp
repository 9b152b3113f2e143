#include "bubblecover/budget/budget_tracker.hpp"

#include <algorithm>
#include <utility>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {

BudgetTracker::BudgetTracker(std::span<const Budget> budgets, std::int64_t field_queries)
    : checkpoints_(budgets.size()), field_queries_(field_queries), field_calls_(field_queries) {
  for (const Budget& budget : budgets) {
    const bool limited = budget.max_iterations || budget.max_seconds;
    open_.push_back({
        .checkpoint = open_.size(),
        .stops_at_goal = budget.stop == Stop::goal,
        .queries =
            budget.max_queries.value_or(limited ? unlimited : default_max_queries(budget.stop)),
        .iterations = budget.max_iterations.value_or(unlimited),
        .seconds = budget.max_seconds.value_or(no_time_limit),
    });
  }
  find_tightest();
}

void BudgetTracker::begin(std::function<Path()> best_path) {
  best_path_ = std::move(best_path);
  cpu_began_ = thread_cpu_seconds();
  began_ = Clock::now();
}

bool BudgetTracker::next_iteration(bool connected) {
  poll_interrupt();
  const double spent = tightest_.seconds < no_time_limit ? seconds() : 0;
  if (!allows({connected, field_queries_ + 1, iterations_ + 1, spent})) return false;
  ++iterations_;
  return true;
}

void BudgetTracker::poll_interrupt() {
  try {
    InterruptScope::note(
        {.field_queries = field_queries_, .iterations = iterations_, .field_calls = field_calls_});
    InterruptScope::poll();
  } catch (const Interrupted&) {
    // Rethrown in `end`, since an exception passing through OMPL's planners would leak their
    // states.
    interrupted_ = true;
    open_.clear();
  }
}

void BudgetTracker::end() {
  if (!open_.empty()) {
    const Checkpoint checkpoint = take_checkpoint(/*ran_out=*/false);
    for (const Limits& limits : open_) checkpoints_[limits.checkpoint] = checkpoint;
    open_.clear();
  }
  best_path_ = nullptr;
  if (interrupted_) throw Interrupted();
}

double BudgetTracker::seconds_cpu(double wall_seconds) const {
  return cpu_seconds_since(cpu_began_, wall_seconds);
}

void BudgetTracker::close_refusing(Demand demand) {
  if (open_.empty()) return;
  const Checkpoint checkpoint = take_checkpoint(/*ran_out=*/true);
  const auto refuses = [&](const Limits& limits) { return limits.refuse(demand); };
  for (const Limits& limits : open_) {
    if (refuses(limits)) checkpoints_[limits.checkpoint] = checkpoint;
  }
  std::erase_if(open_, refuses);
  find_tightest();
}

BudgetTracker::Checkpoint BudgetTracker::take_checkpoint(bool ran_out) {
  Checkpoint checkpoint{field_queries_, field_calls_, iterations_, ran_out};
  if (!best_path_) return checkpoint;
  const Clock::time_point paused = Clock::now();
  const double wall_paused = seconds();
  checkpoint.path = best_path_();
  checkpoint.seconds = seconds();
  checkpoint.seconds_cpu = seconds_cpu(checkpoint.seconds);
  // Both clocks leave out the time since `paused`.
  const double cpu_paused = checkpoint.seconds_cpu - (checkpoint.seconds - wall_paused);
  cpu_began_ = thread_cpu_seconds() - std::max(cpu_paused, 0.0);
  began_ += Clock::now() - paused;
  return checkpoint;
}

void BudgetTracker::find_tightest() {
  tightest_ = {};
  for (const Limits& limits : open_) {
    tightest_.stops_at_goal = tightest_.stops_at_goal || limits.stops_at_goal;
    tightest_.queries = std::min(tightest_.queries, limits.queries);
    tightest_.iterations = std::min(tightest_.iterations, limits.iterations);
    tightest_.seconds = std::min(tightest_.seconds, limits.seconds);
  }
}

}  // namespace bubblecover
