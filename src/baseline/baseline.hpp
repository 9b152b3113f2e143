#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/budget/status.hpp"
#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// Whether this build has OMPL. Without it, `plan_baseline` throws instead of searching.
constexpr bool baselines_available() {
#ifdef BUBBLECOVER_WITH_OMPL
  return true;
#else
  return false;
#endif
}

enum class BaselineType { prm_star, rrt_star, rrt_connect, informed_rrt_star, bit_star };

/// The default `range`, as a fraction of the diagonal of the field's bounds, before and after the
/// first path. Short edges find a path with fewer queries. Long edges, which are OMPL's default,
/// straighten it.
constexpr double first_range_share(int dimension) {
  if (dimension <= 2) return 0.05;
  return dimension == 3 ? 0.15 : 0.2;
}
inline constexpr double later_range_share = 0.2;

/// Below 1, since a repeated blocked step costs no query: a tree that sampled only the goal would
/// never spend its budget.
inline constexpr double max_goal_bias = 0.99;

/// For RRT* and Informed RRT*. RRT-Connect takes only the range.
struct RrtOptions {
  /// The longest edge, in metres.
  std::optional<double> range;
  /// The chance that a sample is the goal, until the tree has reached it. Above 0.
  double goal_bias = 0.2;
  /// The size of a neighbourhood, as a multiple of the smallest that is asymptotically optimal.
  double rewire_factor = 1.1;
  /// Whether a neighbourhood is a number of nearest states, or else a radius.
  bool k_nearest = false;
};

struct BitOptions {
  /// A batch has `batch_size` free samples, or `batch_growth` times as many as all before it if
  /// that is more. With no growth, as in OMPL, time is quadratic in the number of samples.
  int batch_size = 100;
  double batch_growth = 0.5;
  /// As for RRT*.
  double rewire_factor = 1.1;
  bool k_nearest = true;
};

struct BaselineOptions {
  BaselineType type = BaselineType::rrt_star;
  /// The largest gap between the checked points of an edge, in metres.
  double resolution = 0.05;
  bool simplify = false;
  /// Metres per second along the path.
  double speed = 1;
  RrtOptions rrt;
  BitOptions bit;
  /// The most points of an edge in one call to the field. By default the field's `preferred_batch`.
  /// Larger batches take fewer calls but more queries, and do not change the course of the search.
  std::optional<int> batch{};
};

struct BaselineResult {
  PlanStatus status = PlanStatus::budget_exhausted;
  std::int64_t field_queries = 0;
  std::int64_t iterations = 0;
  /// Straight segments. Present exactly if connected. If the goal is the start, one of no duration.
  std::optional<Trajectory> path;
  /// Planning and simplification together.
  double seconds = 0;
  /// The thread's CPU time for the same.
  double seconds_cpu = 0;
  /// Calls to the field, each of one or more queries.
  std::int64_t field_calls = 0;
};

/// Runs one of OMPL's planners once, and gives for each of `budgets` what a run with that budget
/// alone gives, in all but the times. The budgets may differ in any way; `max_bubbles` is ignored.
///
/// The start and the goal cost one query each, whatever the budget. Simplification comes on top of
/// it. A path is checked only at points, so between them it may cut into `robot_radius`. The status
/// is never `no_path`, which sampling cannot prove. Safe across threads, and without a limit on
/// seconds a pure function of its arguments. Turns OMPL's log off for the whole process.
template <int Dim>
std::vector<BaselineResult> plan_baseline(const Field<Dim>& field, const Query<Dim>& query,
                                          double robot_radius, const BaselineOptions& options,
                                          std::span<const Budget> budgets, std::uint64_t seed);

}  // namespace bubblecover
