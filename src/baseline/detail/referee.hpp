#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/budget/budget.hpp"

namespace bubblecover::detail {

/// Where a search stood when one budget ran out.
struct Checkpoint {
  std::int64_t field_queries = 0;
  std::int64_t iterations = 0;
  double seconds = 0;
  double seconds_cpu = 0;
  Polyline path;
};

/// Counts a search's work, and notes its best path whenever a budget runs out. The search learns
/// nothing of the budgets until the last has run out, so none of them can affect another's result.
class Referee {
 public:
  /// `field_queries` have been spent already.
  Referee(std::span<const Budget> budgets, std::int64_t field_queries);

  /// Starts the clock. `best_path` is called up to `end`, also from within `next_query`.
  void begin(std::function<Polyline()> best_path);

  /// Counts one more iteration or query, or returns false if no budget allows it.
  bool next_iteration(bool connected);
  bool next_query();

  /// Ends the search for the budgets that have not run out. Throws if it was interrupted.
  void end();

  /// One for each budget, after `end`.
  const std::vector<Checkpoint>& checkpoints() const { return checkpoints_; }

 private:
  using Clock = std::chrono::steady_clock;

  /// A budget with every limit filled in.
  struct Limits {
    std::size_t checkpoint;
    bool stops_at_goal;
    std::int64_t queries;
    std::int64_t iterations;
    double seconds;
  };

  double seconds() const;
  /// Takes the checkpoints of the open budgets that have `run_out`.
  template <class Predicate>
  void close(Predicate run_out);
  void find_tightest();

  std::vector<Limits> open_;
  /// The least of each limit over `open_`, which is all that most steps need to look at.
  Limits tightest_{};
  std::vector<Checkpoint> checkpoints_;
  std::function<Polyline()> best_path_;
  Clock::time_point began_;
  double cpu_began_ = 0;
  std::int64_t field_queries_;
  std::int64_t iterations_ = 0;
  bool interrupted_ = false;
};

}  // namespace bubblecover::detail
