#pragma once

#include <cmath>
#include <vector>

#include "ball_planner.hpp"
#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"

namespace vamp_race {

/// One planner on one query. A failure has infinite time and length.
struct Trial {
  /// The least of all rounds.
  double microseconds = HUGE_VAL;
  double length = HUGE_VAL;
  /// The least distance along the path by the exact field, minus the robot's radius.
  double clearance = HUGE_VAL;
  /// The nodes of VAMP's trees, or our field queries.
  std::size_t effort = 0;
};

using Trials = std::vector<Trial>;

/// Each plans `query` once and updates `trial`. The first call also audits the path.
template <int Dim>
void run_ours(const bubblecover::Field<Dim>& exact, const bubblecover::Query<Dim>& query,
              double robot_radius, Trial& trial);
template <int Dim>
void run_vamp(const BallPlanner& planner, const BallSettings& settings,
              const bubblecover::Field<Dim>& exact, const bubblecover::Query<Dim>& query,
              double robot_radius, Trial& trial);

double quantile(std::vector<double> values, double share);
double time_quantile(const Trials& trials, double share);
std::size_t failures(const Trials& trials);
/// The share of the paths that come more than `depth` nearer to an obstacle than allowed.
double unsafe_share(const Trials& trials, double depth);

}  // namespace vamp_race
