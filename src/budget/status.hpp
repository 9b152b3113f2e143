#pragma once

namespace bubblecover {

/// How a sampler or a baseline ended.
enum class PlanStatus {
  start_in_collision,
  goal_in_collision,
  /// The start is joined to the goal.
  connected,
  /// Nothing is left to try.
  no_path,
  budget_exhausted,
};

}  // namespace bubblecover
