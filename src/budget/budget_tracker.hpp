#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {

/// Counts a search's work, and records its best path whenever a budget runs out. The search is
/// stopped only when the last budget runs out, so no budget affects another's result.
template <class Path>
class BudgetTracker {
 public:
  /// Where the search stood when one budget ran out, or else when the search ended.
  struct Checkpoint {
    std::int64_t field_queries = 0;
    std::int64_t iterations = 0;
    double seconds = 0;
    double seconds_cpu = 0;
    Path path{};
    bool ran_out = false;
  };

  /// `field_queries` have been spent already.
  BudgetTracker(std::span<const Budget> budgets, std::int64_t field_queries)
      : checkpoints_(budgets.size()), field_queries_(field_queries) {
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

  /// Starts the clock. `best_path` is called up to `end`, also from within `next_query`.
  void begin(std::function<Path()> best_path) {
    best_path_ = std::move(best_path);
    cpu_began_ = thread_cpu_seconds();
    began_ = Clock::now();
  }

  /// Counts one more iteration, or returns false if no budget allows it.
  bool next_iteration(bool connected) {
    poll_interrupt();
    const double spent = tightest_.seconds < no_time_limit ? seconds() : 0;
    const bool may_go_on = close_where([&](const Limits& limits) {
      return (connected && limits.stops_at_goal) || field_queries_ >= limits.queries ||
             iterations_ >= limits.iterations || spent >= limits.seconds;
    });
    if (may_go_on) ++iterations_;
    return may_go_on;
  }

  /// The same for a field query.
  bool next_query() {
    const bool timed =
        tightest_.seconds < no_time_limit && field_queries_ % queries_per_clock_reading == 0;
    const double spent = timed ? seconds() : 0;
    const bool may_go_on = close_where([&](const Limits& limits) {
      return field_queries_ >= limits.queries || spent >= limits.seconds;
    });
    if (may_go_on) ++field_queries_;
    return may_go_on;
  }

  /// Counts nothing, but ends the budgets whose time is up or that stop at the goal.
  bool check(bool connected) {
    const double spent = seconds();
    return close_where([&](const Limits& limits) {
      return (connected && limits.stops_at_goal) || spent >= limits.seconds;
    });
  }

  /// Ends all budgets if this thread's InterruptScope asks for it.
  void poll_interrupt() {
    try {
      InterruptScope::note({field_queries_, iterations_});
      InterruptScope::poll();
    } catch (const Interrupted&) {
      // Rethrown in `end`, since an exception passing through OMPL's planners would leak their
      // states.
      interrupted_ = true;
      open_.clear();
    }
  }

  /// Ends the search for the budgets that have not run out. Throws if it was interrupted.
  void end() {
    close([](const Limits& /*limits*/) { return true; }, /*ran_out=*/false);
    best_path_ = nullptr;
    if (interrupted_) throw Interrupted();
  }

  /// One for each budget, after `end`.
  const std::vector<Checkpoint>& checkpoints() const { return checkpoints_; }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();
  static constexpr double no_time_limit = std::numeric_limits<double>::infinity();
  // Reading the clock costs about as much as a query.
  static constexpr std::int64_t queries_per_clock_reading = 64;

  /// A budget with every limit filled in.
  struct Limits {
    std::size_t checkpoint;
    bool stops_at_goal;
    std::int64_t queries;
    std::int64_t iterations;
    double seconds;
  };

  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

  /// Returns whether any budget is left.
  template <class Predicate>
  bool close_where(Predicate is_over) {
    if (is_over(tightest_)) close(is_over, /*ran_out=*/true);
    return !open_.empty();
  }

  /// Records the checkpoints of the open budgets that are over. It is rare, and inlining it would
  /// slow every query.
  template <class Predicate>
  [[gnu::noinline]] void close(Predicate is_over, bool ran_out) {
    if (open_.empty()) return;
    const Clock::time_point paused = Clock::now();
    const double wall_paused = seconds();
    Path path = best_path_();
    const double wall = seconds();
    const double cpu = cpu_seconds_since(cpu_began_, wall);
    const Checkpoint checkpoint{field_queries_, iterations_, wall, cpu, std::move(path), ran_out};
    for (const Limits& limits : open_) {
      if (is_over(limits)) checkpoints_[limits.checkpoint] = checkpoint;
    }
    std::erase_if(open_, is_over);
    find_tightest();
    // Both clocks leave out the time since `paused`.
    cpu_began_ = thread_cpu_seconds() - std::max(cpu - (wall - wall_paused), 0.0);
    began_ += Clock::now() - paused;
  }

  void find_tightest() {
    tightest_ = {0, false, unlimited, unlimited, no_time_limit};
    for (const Limits& limits : open_) {
      tightest_.stops_at_goal = tightest_.stops_at_goal || limits.stops_at_goal;
      tightest_.queries = std::min(tightest_.queries, limits.queries);
      tightest_.iterations = std::min(tightest_.iterations, limits.iterations);
      tightest_.seconds = std::min(tightest_.seconds, limits.seconds);
    }
  }

  std::vector<Limits> open_;
  /// The minimum of each limit over `open_`, so that most steps need only one check.
  Limits tightest_{};
  std::vector<Checkpoint> checkpoints_;
  std::function<Path()> best_path_;
  Clock::time_point began_;
  double cpu_began_ = 0;
  std::int64_t field_queries_;
  std::int64_t iterations_ = 0;
  bool interrupted_ = false;
};

}  // namespace bubblecover
