#include "bubblecover/baseline/detail/referee.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover::detail {
namespace {

constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();
constexpr double for_ever = std::numeric_limits<double>::infinity();

// Reading the clock costs about as much as a query.
constexpr std::int64_t queries_per_clock_reading = 64;

}  // namespace

Referee::Referee(std::span<const Budget> budgets, std::int64_t field_queries)
    : checkpoints_(budgets.size()), field_queries_(field_queries) {
  for (const Budget& budget : budgets) {
    const bool limited = budget.max_iterations || budget.max_seconds;
    open_.push_back({
        .checkpoint = open_.size(),
        .stops_at_goal = budget.stop == Stop::goal,
        .queries =
            budget.max_queries.value_or(limited ? unlimited : default_max_queries(budget.stop)),
        .iterations = budget.max_iterations.value_or(unlimited),
        .seconds = budget.max_seconds.value_or(for_ever),
    });
  }
  find_tightest();
}

void Referee::begin(std::function<Polyline()> best_path) {
  best_path_ = std::move(best_path);
  cpu_began_ = thread_cpu_seconds();
  began_ = Clock::now();
}

double Referee::seconds() const {
  return std::chrono::duration<double>(Clock::now() - began_).count();
}

void Referee::find_tightest() {
  tightest_ = {0, false, unlimited, unlimited, for_ever};
  for (const Limits& limits : open_) {
    tightest_.stops_at_goal = tightest_.stops_at_goal || limits.stops_at_goal;
    tightest_.queries = std::min(tightest_.queries, limits.queries);
    tightest_.iterations = std::min(tightest_.iterations, limits.iterations);
    tightest_.seconds = std::min(tightest_.seconds, limits.seconds);
  }
}

template <class Predicate>
void Referee::close(Predicate run_out) {
  if (open_.empty()) return;
  const Clock::time_point paused = Clock::now();
  const double wall_paused = seconds();
  const Polyline path = best_path_();
  const double wall = seconds();
  const double cpu = cpu_seconds_since(cpu_began_, wall);
  const Checkpoint checkpoint{field_queries_, iterations_, wall, cpu, path};
  for (const Limits& limits : open_) {
    if (run_out(limits)) checkpoints_[limits.checkpoint] = checkpoint;
  }
  std::erase_if(open_, run_out);
  find_tightest();
  // Both clocks leave out the time since `paused`.
  cpu_began_ = thread_cpu_seconds() - std::max(cpu - (wall - wall_paused), 0.0);
  began_ += Clock::now() - paused;
}

bool Referee::next_iteration(bool connected) {
  try {
    InterruptScope::note({field_queries_, iterations_});
    InterruptScope::poll();
  } catch (const Interrupted&) {
    // OMPL's planners would leak their scratch states if this went through them.
    interrupted_ = true;
    open_.clear();
  }
  const double spent = tightest_.seconds < for_ever ? seconds() : 0;
  const auto run_out = [&](const Limits& limits) {
    return (connected && limits.stops_at_goal) || field_queries_ >= limits.queries ||
           iterations_ >= limits.iterations || spent >= limits.seconds;
  };
  if (run_out(tightest_)) close(run_out);
  if (open_.empty()) return false;
  ++iterations_;
  return true;
}

bool Referee::next_query() {
  const bool timed =
      tightest_.seconds < for_ever && field_queries_ % queries_per_clock_reading == 0;
  const double spent = timed ? seconds() : 0;
  const auto run_out = [&](const Limits& limits) {
    return field_queries_ >= limits.queries || spent >= limits.seconds;
  };
  if (run_out(tightest_)) close(run_out);
  if (open_.empty()) return false;
  ++field_queries_;
  return true;
}

void Referee::end() {
  close([](const Limits& /*limits*/) { return true; });
  best_path_ = nullptr;
  if (interrupted_) throw Interrupted();
}

}  // namespace bubblecover::detail
