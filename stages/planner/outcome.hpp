#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/budget/status.hpp"

namespace bubblecover {

namespace status {
inline constexpr std::string_view solved = "solved";
inline constexpr std::string_view start_in_collision = "start_in_collision";
inline constexpr std::string_view goal_in_collision = "goal_in_collision";
inline constexpr std::string_view no_path = "no_path";
inline constexpr std::string_view budget_exhausted = "budget_exhausted";
inline constexpr std::string_view optimizer_failed = "optimizer_failed";
inline constexpr std::string_view error = "error";

inline constexpr std::array all{solved,  start_in_collision, goal_in_collision,
                                no_path, budget_exhausted,   optimizer_failed,
                                error};
}  // namespace status

constexpr std::string_view status_of(PlanStatus ending) {
  switch (ending) {
    case PlanStatus::start_in_collision:
      return status::start_in_collision;
    case PlanStatus::goal_in_collision:
      return status::goal_in_collision;
    case PlanStatus::connected:
      return status::solved;
    case PlanStatus::no_path:
      return status::no_path;
    case PlanStatus::budget_exhausted:
      break;
  }
  return status::budget_exhausted;
}

/// Bits that say which arrays of a trial are kept.
using Saved = std::int64_t;
inline constexpr Saved saved_trajectory = 1;
inline constexpr Saved saved_cover = 2;
/// Both, for the report's pictures, unless the cover is too large to draw.
inline constexpr Saved saved_example = 4;

inline constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

/// All that a trial yields. `pipeline/store/outcome_columns.cpp` says what each member means.
struct Outcome {
  std::string status;
  std::string message;
  std::int64_t field_queries = 0;
  std::int64_t field_calls = 0;
  std::int64_t iterations = 0;
  std::int64_t bubbles = 0;
  std::int64_t segments = 0;
  double length = not_measured;
  double cost = not_measured;
  double cost_lower_bound = not_measured;
  double duration = not_measured;
  double min_clearance = not_measured;
  double seconds = 0;
  double seconds_cpu = 0;
  double seconds_cover = 0;
  double seconds_search = 0;
  double seconds_optimize = 0;
  double seconds_baseline = 0;
  double seconds_shared = 0;
  std::int64_t shared_bytes = 0;

  double distance_travelled = not_measured;
  std::int64_t scans = 0;
  std::int64_t replans = 0;
  double seconds_explore = 0;
  double seconds_scan = 0;
  double seconds_slowest_step = 0;

  /// The run that computed it, as an index into the list of runs in the file that holds it.
  std::int64_t run = 0;
  Saved saved = 0;
  /// The time limit that ended the trial, if one did.
  double exceeded_limit = not_measured;

  std::vector<double> durations;
  std::vector<double> control_points;
  std::vector<double> centers;
  std::vector<double> radii;
  std::vector<std::int64_t> path;
  std::vector<double> reachable_share;

  std::vector<double> scan_positions;
  std::vector<std::int64_t> segment_ends;
  std::vector<std::int64_t> bubble_begins;
  std::vector<std::int64_t> bubble_ends;
  std::vector<double> returns;
  std::vector<std::int64_t> return_ends;
  std::vector<double> frontiers;
  std::vector<std::int64_t> frontier_ends;
  std::vector<double> routes;
  std::vector<std::int64_t> route_ends;

  /// Also drops the steps of an exploration, which refer to the cover.
  void drop_cover() {
    for (auto* array : {&centers, &radii, &scan_positions, &returns, &frontiers, &routes})
      *array = std::vector<double>();
    for (auto* array : {&path, &segment_ends, &bubble_begins, &bubble_ends, &return_ends,
                        &frontier_ends, &route_ends})
      *array = std::vector<std::int64_t>();
  }
};

}  // namespace bubblecover
