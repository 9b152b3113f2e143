#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <thread>

#include <gtest/gtest.h>

#include "audit.hpp"
#include "bubblecover/trajectory/optimize.hpp"
#include "corridors.hpp"

namespace bubblecover::testing {
namespace {

/// Solves, and checks the guarantees that hold whether or not the solver converges.
TrajectorySolution solve_and_audit(const Corridor& corridor, const TrajectoryOptions& options) {
  TrajectorySolution solution = optimize_trajectory(corridor, options);
  if (!solution.trajectory) {
    EXPECT_LT(order_of(options), 2 * continuity_of(options) + 1);
    return solution;
  }
  const Trajectory& curve = *solution.trajectory;
  EXPECT_EQ(curve.order, order_of(options));
  EXPECT_EQ(curve.durations, corridor.durations);
  EXPECT_EQ(segments_outside(corridor, curve), 0);
  EXPECT_LT(largest_jump(corridor, curve, continuity_of(options)).roundings, 100);
  EXPECT_LE(solution.lower_bound, solution.cost);
  return solution;
}

struct Tally {
  int solved = 0;
  int converged = 0;
  int iterations = 0;
};

Tally survey(const TrajectoryOptions& options, int corridors, int first = 0) {
  Tally tally;
  for (int index = first; index < first + corridors; ++index) {
    SCOPED_TRACE(::testing::Message()
                 << "corridor " << index << ", objective " << static_cast<int>(options.objective)
                 << ", order " << order_of(options) << ", continuity " << continuity_of(options));
    const TrajectorySolution solution = solve_and_audit(nth_corridor(index), options);
    tally.solved += solution.trajectory ? 1 : 0;
    tally.converged += solution.converged ? 1 : 0;
    tally.iterations += solution.iterations;
  }
  return tally;
}

TrajectoryOptions with_clp(TrajectoryOptions options) {
  options.solver = Solver::clp;
  return options;
}

TEST(RandomCorridors, EveryObjectiveConverges) {
  for (const Objective objective : objectives) {
    EXPECT_GE(survey(options_for(objective), 90).converged, 89);
  }
}

TEST(RandomCorridors, EveryOrderAndContinuityIsSafe) {
  Tally total;
  int index = 0;
  for (int order = 1; order <= max_order; ++order) {
    for (int continuity = 0; continuity < order; ++continuity, ++index) {
      const Objective objective = objectives[index % std::min(5, order + 1)];
      const Tally tally = survey(options_for(objective, order, continuity), 1, index);
      total.solved += tally.solved;
      total.converged += tally.converged;
    }
  }
  // 64 of the pairs of order and continuity are always feasible.
  EXPECT_GT(total.solved, 70);
  EXPECT_GE(total.converged, total.solved - 3);
}

TEST(RandomCorridors, AThousandBubblesConverge) {
  EXPECT_TRUE(solve_and_audit(random_corridor(1, 3, 1000, CorridorKind::mixed), {}).converged);
  EXPECT_TRUE(solve_and_audit(random_corridor(2, 2, 1000, CorridorKind::plain),
                              options_for(Objective::snap))
                  .converged);
}

TEST(RandomCorridors, DurationsNeedNotFollowRadii) {
  for (int seed = 0; seed < 10; ++seed) {
    Corridor corridor = random_corridor(seed, 2 + seed % 2, 12, CorridorKind::plain);
    for (std::size_t k = 0; k < corridor.durations.size(); ++k) {
      corridor.durations[k] = (k + seed) % 3 == 0 ? 1e-2 : 10;
    }
    for (const Objective objective : objectives) {
      EXPECT_TRUE(solve_and_audit(corridor, options_for(objective)).converged) << seed;
    }
  }
}

TEST(RandomCorridors, TheCostIsThatOfTheCurve) {
  for (const Objective objective : objectives) {
    for (const int order : {5, 8, 11}) {
      const Corridor corridor = random_corridor(order, 3, 8, CorridorKind::plain);
      const auto solution = solve_and_audit(corridor, options_for(objective, order, 2));
      const double cost = cost_of(solution.trajectory.value_or(Trajectory{}), objective);
      EXPECT_NEAR(solution.cost, cost, 1e-7 * cost);
    }
  }
}

TEST(RandomCorridors, CurvesStayInTheirBubbles) {
  for (int index = 0; index < 2 * kind_count; ++index) {
    const Corridor corridor = nth_corridor(index);
    const auto solution = optimize_trajectory(corridor, options_for(objectives[index % 5]));
    const Trajectory curve = solution.trajectory.value_or(Trajectory{});
    double begin = 0;
    for (std::size_t bubble = 0; bubble < corridor.radii.size(); ++bubble) {
      for (int sample = 0; sample < 100; ++sample) {
        auto point = evaluate(curve, begin + corridor.durations[bubble] * sample / 100);
        for (std::size_t i = 0; i < point.size(); ++i) {
          point[i] -= corridor.centers[bubble * point.size() + i];
        }
        const double square = std::inner_product(point.begin(), point.end(), point.begin(), 0.0);
        ASSERT_LE(std::sqrt(square), corridor.radii[bubble] + 1e-13) << index;
      }
      begin += corridor.durations[bubble];
    }
  }
}

TEST(RandomCorridors, CostsScaleWithTheirUnitsAndIgnoreTheOrigin) {
  const Corridor corridor = random_corridor(5, 3, 12, CorridorKind::plain);
  for (const Objective objective : objectives) {
    const auto options = options_for(objective);
    const double cost = optimize_trajectory(corridor, options).cost;
    const int power = objective == Objective::length ? 1 : 3 - 2 * static_cast<int>(objective);
    for (const auto& [scale, shift] : {std::pair{1e-6, 0.0}, {1e6, 0.0}, {1.0, -5e6}}) {
      const auto moved = solve_and_audit(transformed(corridor, scale, shift), options);
      EXPECT_TRUE(moved.converged);
      EXPECT_NEAR(moved.cost / std::pow(scale, power), cost, 2e-6 * cost);
    }
  }
}

TEST(RandomCorridors, AwkwardOnesWorkFarFromTheOrigin) {
  for (int index = 0; index < 2 * kind_count; ++index) {
    for (const Objective objective : {Objective::length, Objective::snap}) {
      SCOPED_TRACE(index);
      const Corridor corridor = transformed(nth_corridor(index), 1, 5e6);
      EXPECT_TRUE(solve_and_audit(corridor, options_for(objective)).converged);
    }
  }
}

TEST(RandomCorridors, EachSolverRespectsTheBoundOfTheOther) {
  for (int seed = 0; seed < 3 * kind_count; ++seed) {
    SCOPED_TRACE(seed);
    const bool smooth = seed >= 2 * kind_count;
    const Corridor corridor = random_corridor(seed, 2 + seed % 2, smooth ? 4 : 10,
                                              static_cast<CorridorKind>(seed % kind_count));
    const auto options = options_for(Objective::length, {}, smooth ? 1 : 0);
    const TrajectorySolution native = solve_and_audit(corridor, options);
    const TrajectorySolution clp = solve_and_audit(corridor, with_clp(options));
    EXPECT_TRUE(native.converged && clp.converged);
    EXPECT_LE(clp.lower_bound, native.cost * (1 + 1e-12));
    EXPECT_LE(native.lower_bound, clp.cost * (1 + 1e-12));
    EXPECT_NEAR(native.cost, clp.cost, 1e-6 * clp.cost);
  }
}

TEST(RandomCorridors, ThreadsGetTheSameBitsAndPrintNothing) {
  const auto solve_all = [](std::vector<double>& numbers) {
    for (const auto& options : {TrajectoryOptions{}, options_for(Objective::snap), with_clp({})}) {
      for (int seed = 0; seed < 4; ++seed) {
        const auto solution =
            optimize_trajectory(random_corridor(seed, 2, 8, CorridorKind::mixed), options);
        const Trajectory curve = solution.trajectory.value_or(Trajectory{});
        numbers.insert(numbers.end(), curve.control_points.begin(), curve.control_points.end());
        numbers.push_back(solution.lower_bound);
      }
    }
  };
  std::array<std::vector<double>, 4> results;
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  std::array<std::thread, 3> threads;
  for (int k = 0; k < 3; ++k) threads[k] = std::thread(solve_all, std::ref(results[k]));
  for (std::thread& thread : threads) thread.join();
  solve_all(results[3]);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  for (int k = 0; k < 3; ++k) EXPECT_EQ(results[k], results[3]);
}

// Too slow for every run. It prints the table in docs/optimize.md.
TEST(RandomCorridors, DISABLED_Survey) {
  const auto report = [](const char* name, const TrajectoryOptions& options, int corridors) {
    const Tally tally = survey(options, corridors);
    std::printf("| %s | %d | %d | %d | %d | %d | %.1f |\n", name, order_of(options),
                continuity_of(options), corridors, tally.solved, tally.converged,
                static_cast<double>(tally.iterations) / corridors);
    EXPECT_GE(tally.converged, 0.95 * tally.solved);
  };
  report("length", {}, 9000);
  report("velocity", options_for(Objective::velocity), 9000);
  report("acceleration", options_for(Objective::acceleration), 9000);
  report("jerk", options_for(Objective::jerk), 4500);
  report("snap", options_for(Objective::snap), 4500);
  report("length", options_for(Objective::length, 7, 3), 1800);
  report("snap", options_for(Objective::snap, 5, 2), 900);
  report("snap", options_for(Objective::snap, 15, 7), 450);
  report("snap", options_for(Objective::snap, 5, 3), 900);
  report("length, `clp`", with_clp({}), 450);
}

}  // namespace
}  // namespace bubblecover::testing
