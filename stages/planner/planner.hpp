#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/stages/fit/any_field.hpp"
#include "bubblecover/stages/planner/outcome.hpp"
#include "bubblecover/stages/planner/thread_memory.hpp"
#include "bubblecover/trajectory/options.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

struct CurrentFlight;

/// One planning problem.
struct Problem {
  /// A position is free where the field is above `margin`.
  const AnyField& field;
  double margin;
  /// The start's coordinates, followed by the goal's.
  std::span<const double> ends;
  /// The budgets differ in one limit, and are sorted by it. There is only one unless the planner
  /// `passes_through_budgets`.
  std::span<const Budget> budgets;
  std::uint64_t seed;
  /// Whether the path through the cover, or the steps of an exploration, may be stored.
  bool wants_cover;
  /// Reading the CPU clock adds a few microseconds to a call.
  bool wants_cpu_time = true;
  /// Only for simulating a sensor. Both are null for a field that comes with no map.
  const AnyMap* map = nullptr;
  const MapField* exact_field = nullptr;
  /// If set, the robot is flying this and is at the start. Only bubble planners take it.
  const CurrentFlight* current = nullptr;

  template <int Dim>
  Query<Dim> query() const {
    return {Point<Dim>(ends.first(ends.size() / 2)), Point<Dim>(ends.last(ends.size() / 2))};
  }
};

/// A cover in the ThreadMemory, which is valid until the next plan. Most are never copied.
struct CoverView {
  std::span<const double> centers;
  std::span<const double> radii;
  /// The iteration that added each bubble.
  std::span<const std::int64_t> added_in;
};

/// A planner's answer within one budget.
struct PlannerResult {
  /// The status, effort, times and cost. The metrics stage adds the rest.
  Outcome outcome{};
  std::optional<Trajectory> trajectory{};
  /// A cover that grew from the start. It takes the place of the outcome's centres and radii.
  std::optional<CoverView> cover{};
};

/// One kind of planner, with its options. `planner_kinds` in pipeline/config/sections.cpp lists the
/// kinds. It is immutable once its options are read, and shared by all threads.
class Planner {
 public:
  virtual ~Planner() = default;

  virtual void declare(OptionSet& options) = 0;
  /// Runs once the whole of the planner's `entry` in the config is read.
  virtual void finish_reading(const JsonCursor& /*entry*/) {}
  /// Throws InputError unless it can plan in `space`. The message begins with a stage's key.
  virtual void check(const AnyField& /*space*/, double /*margin*/,
                     std::string_view /*environment*/) const {}

  /// The config keys of the stages that it uses. The first stage holds the budget's options.
  virtual std::vector<std::string_view> stages() const = 0;
  /// The algorithm's name, which is part of a trial's seed.
  virtual std::string_view type() const = 0;
  virtual Budget budget() const = 0;
  /// Whether one run can give the results of several budgets.
  virtual bool passes_through_budgets() const = 0;
  /// Its trajectory options, or null if it has no optimize stage.
  virtual const TrajectoryOptions* curve_options() const { return nullptr; }

  /// One result for each of the problem's budgets.
  virtual std::vector<PlannerResult> plan(const Problem& problem, ThreadMemory& memory) const = 0;
  /// Called once the outcome's trajectory has been measured and audited.
  virtual void amend_outcome(Outcome& /*outcome*/, bool /*touches_obstacle*/) const {}
};

}  // namespace bubblecover
