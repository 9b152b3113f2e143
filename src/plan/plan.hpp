#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "bubblecover/cover/guided.hpp"
#include "bubblecover/search/trajectory_along.hpp"

namespace bubblecover {

struct PlanOptions {
  CoverSettings cover{};
  GuidedOptions guided{};
  OptimizeOptions optimize{};
  /// For the planner in joint space. In 2D and 3D nothing is random.
  std::uint64_t seed = 0;
};

template <int Dim>
struct Plan {
  PlanStatus status = PlanStatus::budget_exhausted;
  /// Empty unless `status` is `connected` and a curve keeps the limits.
  std::optional<Trajectory> trajectory{};
  /// If there is a path but no trajectory, the reason.
  std::string failure{};
  /// The value of the chosen objective.
  double cost = std::numeric_limits<double>::quiet_NaN();
  Cover<Dim> cover{};
  BubblePath path{};
  std::int64_t field_queries = 0;
};

/// The whole method with the guided sampler: cover, search and optimize. Thread-safe but not
/// reentrant: each thread reuses its memory, so a field must not call `plan`. Throws
/// std::invalid_argument if an option is out of range, or the start or goal has the wrong
/// dimension.
template <int Dim>
Plan<Dim> plan(const Field<Dim>& field, const Query<Dim>& query, const PlanOptions& options = {});

/// `plan` for a robot that is `time` seconds into flying `current`. The new trajectory begins there
/// at time 0, with every derivative up to its continuity. If the rest of `current` leads to `goal`,
/// keeps the limits and is still safe in `field`, the result is never worse than that. Otherwise
/// the robot follows it for as long as it takes to find a way to turn. Also throws if `options`
/// give an initial velocity or acceleration.
template <int Dim>
Plan<Dim> replan(const Field<Dim>& field, const Trajectory& current, double time,
                 const Point<Dim>& goal, const PlanOptions& options = {});

}  // namespace bubblecover
