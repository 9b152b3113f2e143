#include <algorithm>
#include <cmath>
#include <numeric>

#include <gtest/gtest.h>

#include "audit.hpp"
#include "bubblecover/geometry/random.hpp"
#include "corridors.hpp"

namespace bubblecover::testing {
namespace {

TrajectoryOptions optimized(TrajectoryOptions options) {
  options.optimize_durations = true;
  return options;
}

double total(const std::vector<double>& durations) {
  return std::accumulate(durations.begin(), durations.end(), 0.0);
}

/// How many times lower the cost is than with the paper's durations: the median over the reference
/// corridors.
double median_gain(Objective objective) {
  std::vector<double> gains;
  for (const auto& [corridor, optimum] : reference_corridors()) {
    const TrajectoryOptions options = optimized(options_for(objective));
    const TrajectorySolution solution = optimize_trajectory(corridor, options);
    const Trajectory curve = solution.trajectory.value();
    EXPECT_TRUE(solution.converged);
    EXPECT_NEAR(duration(curve), total(corridor.durations), 1e-12 * duration(curve));
    EXPECT_EQ(segments_outside(corridor, curve), 0);
    EXPECT_LT(largest_jump(corridor, curve, continuity_of(options)).relative, 1e-7);
    gains.push_back(optimum.at(objective) / cost_of(curve, objective));
  }
  std::ranges::sort(gains);
  EXPECT_GT(gains.front(), 1 - options_for(objective).tolerance);
  for (const auto& [name, gain] : {std::pair{"least_gain", gains.front()},
                                   {"median_gain", gains[gains.size() / 2]},
                                   {"most_gain", gains.back()}}) {
    ::testing::Test::RecordProperty(name, ::testing::PrintToString(gain));
  }
  return gains[gains.size() / 2];
}

TEST(Durations, BeatThePapersRuleOnTheReferenceSnaps) {
  EXPECT_GT(median_gain(Objective::snap), 30);
}

TEST(Durations, BeatThePapersRuleOnTheReferenceJerks) {
  EXPECT_GT(median_gain(Objective::jerk), 3);
}

TEST(Durations, ReachTheLeastVelocityCostOfAConstantSpeed) {
  // By Cauchy-Schwarz, the optimum is the shortest path at constant speed.
  for (const auto& [corridor, optimum] : reference_corridors()) {
    const double least = std::pow(optimum.at(Objective::length), 2) / total(corridor.durations);
    const double cost =
        optimize_trajectory(corridor, optimized(options_for(Objective::velocity))).cost;
    EXPECT_GT(cost, least * (1 - 1e-6));
    EXPECT_LT(cost, least * 1.01);
  }
}

TEST(Durations, CannotBeMuchImprovedByTrialAndError) {
  Random random(0);
  for (int index = 0; index < 4; ++index) {
    Corridor corridor = reference_corridors()[index].corridor;
    const auto found = optimize_trajectory(corridor, optimized(options_for(Objective::snap)));
    corridor.durations = found.trajectory.value().durations;
    double best = found.cost;
    for (int trial = 0; trial < 100; ++trial) {
      Corridor changed = corridor;
      for (double& seconds : changed.durations) seconds *= random.uniform(0.98, 1.02);
      const double scale = total(corridor.durations) / total(changed.durations);
      for (double& seconds : changed.durations) seconds *= scale;
      const double cost = optimize_trajectory(changed, options_for(Objective::snap)).cost;
      if (cost < best) std::tie(best, corridor) = std::tie(cost, changed);
    }
    EXPECT_GT(best, 0.98 * found.cost);
  }
}

TEST(Durations, AreSafeAndNeverWorseInAwkwardCorridors) {
  for (int index = 0; index < 63; ++index) {
    SCOPED_TRACE(index);
    const Corridor corridor = nth_corridor(index);
    const TrajectoryOptions options = options_for(objectives[1 + index % 4]);
    const TrajectorySolution solution = optimize_trajectory(corridor, optimized(options));
    const Trajectory curve = solution.trajectory.value();
    EXPECT_EQ(segments_outside(corridor, curve), 0);
    EXPECT_LT(largest_jump(corridor, curve, continuity_of(options)).roundings, 100);
    EXPECT_NEAR(duration(curve), total(corridor.durations), 1e-12 * duration(curve));
    EXPECT_LE(solution.cost, optimize_trajectory(corridor, options).cost);
  }
}

TEST(Durations, LowerTheCostAtALowOrderToo) {
  const Corridor& corridor = reference_corridors()[1].corridor;
  const TrajectoryOptions options = options_for(Objective::snap, 6, 3);
  const TrajectorySolution solution = optimize_trajectory(corridor, optimized(options));
  EXPECT_EQ(solution.trajectory.value().order, 6);
  EXPECT_LT(solution.cost, optimize_trajectory(corridor, options).cost / 2);
}

TEST(Durations, StayAsGivenForLengthWithoutLimits) {
  const Corridor& corridor = reference_corridors()[0].corridor;
  EXPECT_EQ(optimize_trajectory(corridor, optimized({})).trajectory.value().durations,
            corridor.durations);
}

}  // namespace
}  // namespace bubblecover::testing
