#pragma once

#include <cstdint>
#include <optional>

namespace bubblecover {

enum class Stop {
  /// At the first connection of start and goal, or at a limit.
  goal,
  /// At a limit only.
  budget,
};

/// When a planner stops. It never goes over a limit on queries, iterations or bubbles.
struct Budget {
  Stop stop = Stop::goal;
  std::optional<std::int64_t> max_queries;
  std::optional<std::int64_t> max_iterations;
  std::optional<std::int64_t> max_bubbles;
  /// The one limit under which results vary between runs.
  std::optional<double> max_seconds;
};

/// The limit on field queries of a budget that sets no limit at all.
constexpr std::int64_t default_max_queries(Stop stop) {
  return stop == Stop::goal ? 1'000'000 : 100'000;
}

}  // namespace bubblecover
