#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "bubblecover/budget/budget.hpp"

namespace bubblecover {

/// Counts a search's work, and records its best path whenever a budget runs out. The search is
/// stopped only when the last budget runs out, so no budget affects another's result.
class BudgetTracker {
 public:
  /// The corners of a path, as [corner][dimension].
  using Path = std::vector<double>;

  /// Where the search stood when one budget ran out, or else when the search ended.
  struct Checkpoint {
    std::int64_t field_queries = 0;
    std::int64_t field_calls = 0;
    std::int64_t iterations = 0;
    bool ran_out = false;
    /// These three are recorded only if `begin` was given `best_path`.
    double seconds = 0;
    double seconds_cpu = 0;
    Path path{};
  };

  /// `field_queries` have been spent already, each in a call of its own.
  BudgetTracker(std::span<const Budget> budgets, std::int64_t field_queries);

  /// Starts the clocks. `best_path` is called up to `end`, also from within `next_queries`.
  void begin(std::function<Path()> best_path = nullptr);

  /// Counts one more iteration, or returns false if no budget allows it.
  bool next_iteration(bool connected);

  /// The same for `count` field queries. A budget that has room for only some of them runs out.
  bool next_queries(std::int64_t count) {
    Demand demand{.queries = field_queries_ + count};
    if (tightest_.seconds < no_time_limit && field_queries_ >= next_clock_reading_) {
      demand.seconds = seconds();
      next_clock_reading_ = field_queries_ + queries_per_clock_reading;
    }
    if (!allows(demand)) return false;
    field_queries_ += count;
    return true;
  }

  /// Counts the call to the field that makes the queries just allowed.
  void count_call() { ++field_calls_; }

  /// Counts nothing, but ends the budgets whose time is up or that stop at the goal.
  bool check(bool connected) { return allows({.connected = connected, .seconds = seconds()}); }

  /// Ends all budgets if this thread's InterruptScope asks for it.
  void poll_interrupt();

  /// Ends the search for the budgets that have not run out. Throws if it was interrupted.
  void end();

  /// One for each budget, after `end`.
  const std::vector<Checkpoint>& checkpoints() const { return checkpoints_; }

  /// The time since `begin`, without that for recording paths.
  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  /// The thread's CPU time for the same, given a fresh reading of `seconds`.
  double seconds_cpu(double wall_seconds) const;

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();
  static constexpr double no_time_limit = std::numeric_limits<double>::infinity();
  // Reading the clock costs about as much as a query.
  static constexpr std::int64_t queries_per_clock_reading = 64;

  /// The totals that the next step would reach. Those left at 0 are not checked.
  struct Demand {
    bool connected = false;
    std::int64_t queries = 0;
    std::int64_t iterations = 0;
    double seconds = 0;
  };

  /// A budget with every limit filled in.
  struct Limits {
    std::size_t checkpoint = 0;
    bool stops_at_goal = false;
    std::int64_t queries = unlimited;
    std::int64_t iterations = unlimited;
    double seconds = no_time_limit;

    bool refuse(const Demand& demand) const {
      return (demand.connected && stops_at_goal) || demand.queries > queries ||
             demand.iterations > iterations || demand.seconds >= seconds;
    }
  };

  /// Closes the budgets that refuse the demand, and returns whether any is left.
  bool allows(const Demand& demand) {
    if (tightest_.refuse(demand)) close_refusing(demand);
    return !open_.empty();
  }

  void close_refusing(Demand demand);
  Checkpoint take_checkpoint(bool ran_out);
  void find_tightest();

  std::vector<Limits> open_;
  /// The minimum of each limit over `open_`, so that most steps need only one check.
  Limits tightest_;
  std::vector<Checkpoint> checkpoints_;
  std::function<Path()> best_path_;
  Clock::time_point began_;
  double cpu_began_ = 0;
  std::int64_t field_queries_;
  std::int64_t field_calls_;
  std::int64_t iterations_ = 0;
  std::int64_t next_clock_reading_ = queries_per_clock_reading;
  bool interrupted_ = false;
};

}  // namespace bubblecover
