#include "bubblecover/trajectory/optimize.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include <gtest/gtest.h>

#include "audit.hpp"
#include "corridors.hpp"

namespace bubblecover::testing {
namespace {

/// Bubbles of radius 1 along a line of length 6, which takes 5 seconds.
Corridor straight_corridor() {
  return {.start = {0, 0},
          .goal = {3.6, 4.8},
          .centers = {0, 0, 0.9, 1.2, 1.8, 2.4, 2.7, 3.6, 3.6, 4.8},
          .radii = {1, 1, 1, 1, 1},
          .durations = {1, 1, 1, 1, 1}};
}

/// Bubbles that leave room for any sensible curve of length 5 and 3.5 seconds.
Corridor wide_corridor() {
  return {.start = {1, 2, 3},
          .goal = {4, 2, 7},
          .centers = {0, 0, 0, 5, 5, 5, 2, -1, 4},
          .radii = {20, 30, 25},
          .durations = {0.5, 2, 1}};
}

Trajectory curve_of(const TrajectorySolution& solution) {
  if (!solution.trajectory) throw std::runtime_error("there is no trajectory");
  return *solution.trajectory;
}

Trajectory converged_curve_of(const TrajectorySolution& solution) {
  EXPECT_TRUE(solution.converged);
  return curve_of(solution);
}

std::string error_of(const Corridor& corridor, const TrajectoryOptions& options) {
  try {
    optimize_trajectory(corridor, options);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

void expect_reference_optima(Objective objective) {
  const TrajectoryOptions options = options_for(objective);
  double worst_error = 0;
  double worst_jump = 0;
  ASSERT_EQ(reference_corridors().size(), 35U);
  for (const auto& [corridor, optimum] : reference_corridors()) {
    const TrajectorySolution solution = optimize_trajectory(corridor, options);
    const Trajectory curve = converged_curve_of(solution);
    const double cost = cost_of(curve, objective);
    EXPECT_EQ(segments_outside(corridor, curve), 0);
    EXPECT_NEAR(solution.cost, cost, 1e-7 * cost);
    // The reference has eight digits.
    EXPECT_LE(solution.lower_bound, optimum.at(objective) * (1 + 1e-7));
    worst_error = std::max(worst_error, std::abs(cost / optimum.at(objective) - 1));
    worst_jump =
        std::max(worst_jump, largest_jump(corridor, curve, continuity_of(options)).relative);
  }
  EXPECT_LT(worst_error, 1e-5);
  EXPECT_LT(worst_jump, 1e-7);
  ::testing::Test::RecordProperty("worst_error", ::testing::PrintToString(worst_error));
  ::testing::Test::RecordProperty("worst_jump", ::testing::PrintToString(worst_jump));
}

TEST(Optimize, MatchesTheReferenceLengths) { expect_reference_optima(Objective::length); }
TEST(Optimize, MatchesTheReferenceJerks) { expect_reference_optima(Objective::jerk); }
TEST(Optimize, MatchesTheReferenceSnaps) { expect_reference_optima(Objective::snap); }

TEST(Optimize, GoesStraightWhereItCan) {
  for (const Solver solver : {Solver::native, Solver::clp}) {
    for (const int continuity : {0, 1, 2}) {
      auto options = options_for(Objective::length, 2 * continuity + 1, continuity);
      options.solver = solver;
      const TrajectorySolution solution = optimize_trajectory(straight_corridor(), options);
      EXPECT_NEAR(arc_length(converged_curve_of(solution)), 6, 6e-6);
      EXPECT_LE(solution.lower_bound, 6 + 1e-14);
    }
  }
}

TEST(Optimize, BendsAtTheCornerOfAnOverlap) {
  // The two circles cross at (0, 3) and (0, -3).
  const Corridor corridor{{-4, 4.5}, {4, 4.5}, {-4, 0, 4, 0}, {5, 5}, {1, 1}};
  const Trajectory curve = converged_curve_of(optimize_trajectory(corridor, {}));
  EXPECT_NEAR(arc_length(curve), 2 * std::hypot(4, 1.5), 1e-5);
  EXPECT_NEAR(evaluate(curve, 1)[0], 0, 1e-4);
  EXPECT_NEAR(evaluate(curve, 1)[1], 3, 1e-4);
}

TEST(Optimize, FindsTheRestToRestPolynomialsInOpenSpace) {
  struct Known {
    Objective objective;
    /// The cost of a unit distance in unit time, and the share of it covered in the first quarter.
    double cost;
    double quarter;
  };
  for (const auto& [objective, cost, quarter] :
       {Known{Objective::velocity, 1, 0.25}, Known{Objective::acceleration, 12, 5.0 / 32},
        Known{Objective::jerk, 720, 53.0 / 512}, Known{Objective::snap, 100800, 289.0 / 4096}}) {
    const double optimum = cost * 25 / std::pow(3.5, 2 * static_cast<int>(objective) - 1);
    for (const int order : {order_of(options_for(objective)), 9, max_order}) {
      const auto solution = optimize_trajectory(wide_corridor(), options_for(objective, order));
      EXPECT_NEAR(solution.cost, optimum, 1e-6 * optimum);
      EXPECT_LE(solution.lower_bound, optimum * (1 + 1e-9));
      EXPECT_NEAR(evaluate(converged_curve_of(solution), 3.5 / 4)[0], 1 + 3 * quarter, 1e-3);
    }
  }
}

TEST(Optimize, TheEndsFixEveryControlPointInOneBubble) {
  const Corridor corridor{{-1}, {1}, {0}, {1}, {2}};
  const TrajectorySolution solution = optimize_trajectory(corridor, options_for(Objective::jerk));
  EXPECT_EQ(converged_curve_of(solution).control_points,
            (std::vector<double>{-1, -1, -1, 1, 1, 1}));
  EXPECT_NEAR(solution.cost, 720.0 * 4 / 32, 1e-10);
}

TEST(Optimize, StandsStillIfTheStartIsTheGoal) {
  Corridor corridor = wide_corridor();
  corridor.goal = corridor.start;
  const TrajectorySolution solution = optimize_trajectory(corridor, options_for(Objective::snap));
  EXPECT_EQ(arc_length(converged_curve_of(solution)), 0);
  EXPECT_EQ(solution.cost, 0);
}

TEST(Optimize, SnapCostsNothingIfAccelerationMayJump) {
  const Corridor corridor = random_corridor(1, 2, 10, CorridorKind::plain);
  const auto solution = optimize_trajectory(corridor, options_for(Objective::snap, 5, 1));
  EXPECT_LT(cost_of(converged_curve_of(solution), Objective::snap), 1e-12);
  EXPECT_LT(solution.iterations, 20);
}

TEST(Optimize, ALowOrderWorksWhereThereIsRoom) {
  // Starting without jerk rules out the best quintic, so this must cost more.
  const Corridor corridor = wide_corridor();
  const auto solution = optimize_trajectory(corridor, options_for(Objective::jerk, 5, 3));
  const Trajectory curve = converged_curve_of(solution);
  EXPECT_EQ(segments_outside(corridor, curve), 0);
  EXPECT_LT(largest_jump(corridor, curve, 3).relative, 1e-10);
  EXPECT_GT(solution.lower_bound, 720 * 25 / std::pow(3.5, 5));
}

TEST(Optimize, ALowOrderGivesNoCurveIfInfeasible) {
  // Two quadratics from rest to rest meet halfway, at 2, which the first bubble does not hold.
  Corridor corridor{{0}, {4}, {0, 3}, {1.5, 2.5}, {1, 1}};
  const auto options = options_for(Objective::length, 2, 1);
  EXPECT_FALSE(optimize_trajectory(corridor, options).trajectory);
  corridor.radii[0] = 2.5;
  EXPECT_NEAR(evaluate(converged_curve_of(optimize_trajectory(corridor, options)), 1)[0], 2, 1e-12);
}

TEST(Optimize, PassesBubblesThatOnlyTouch) {
  const Corridor corridor{{0, 0.5}, {2, 0.5}, {0, 0, 2, 0}, {1, 1}, {1, 1}};
  const TrajectorySolution solution = optimize_trajectory(corridor, options_for(Objective::snap));
  EXPECT_EQ(segments_outside(corridor, curve_of(solution)), 0);
  EXPECT_GE(solution.cost, solution.lower_bound);
}

TEST(Optimize, StoppingEarlyLeavesASafeCurveAndAValidBound) {
  const auto& [corridor, optimum] = reference_corridors().front();
  for (const Objective objective : {Objective::length, Objective::snap}) {
    auto options = options_for(objective);
    for (options.max_iterations = 1; options.max_iterations < 5; ++options.max_iterations) {
      const TrajectorySolution solution = optimize_trajectory(corridor, options);
      EXPECT_FALSE(solution.converged);
      EXPECT_EQ(solution.iterations, options.max_iterations);
      EXPECT_LT(solution.lower_bound, optimum.at(objective));
      EXPECT_EQ(segments_outside(corridor, curve_of(solution)), 0);
    }
  }
}

TEST(Optimize, DefaultsFollowTheObjective) {
  const auto shape = [](const TrajectoryOptions& options) {
    return std::array{order_of(options), continuity_of(options)};
  };
  EXPECT_EQ(shape({}), (std::array{1, 0}));
  EXPECT_EQ(shape(options_for(Objective::snap)), (std::array{7, 3}));
  EXPECT_EQ(shape(options_for(Objective::snap, {}, 0)), (std::array{4, 0}));
  EXPECT_EQ(shape(options_for(Objective::length, {}, 2)), (std::array{5, 2}));
}

TEST(Optimize, NamesTheOptionAndTheRule) {
  const Corridor corridor = straight_corridor();
  EXPECT_EQ(error_of(corridor, options_for(Objective::length, 16)),
            "order is 16; it must be between 1 and 15");
  EXPECT_EQ(error_of(corridor, options_for(Objective::snap, 3)),
            "order is 3; it must be at least the objective's derivative (4)");
  EXPECT_EQ(error_of(corridor, options_for(Objective::length, 3, 3)),
            "continuity is 3; it must be below order (3)");
  EXPECT_EQ(error_of(corridor, options_for(Objective::length, 3, -1)),
            "continuity is -1; it must be at least 0");
  EXPECT_EQ(error_of(corridor, options_for(Objective::length, {}, 8)),
            "continuity is 8; it must be at most 7 unless order is given");
  auto options = options_for(Objective::jerk);
  options.max_iterations = 0;
  EXPECT_EQ(error_of(corridor, options), "max_iterations is 0; it must be at least 1");
  options.tolerance = 0;
  EXPECT_EQ(error_of(corridor, options), "tolerance is 0; it must be above 0 and below 1");
  options.solver = Solver::clp;
  EXPECT_EQ(error_of(corridor, options),
            "solver is clp; it must be native unless objective is length");
}

TEST(Optimize, SaysWhatIsWrongWithACorridor) {
  const auto after = [](const auto& damage) {
    Corridor corridor = straight_corridor();
    damage(corridor);
    return error_of(corridor, {});
  };
  EXPECT_EQ(after([](Corridor& c) { c.start.clear(); }),
            "corridor.start is empty; it must be a point");
  EXPECT_EQ(after([](Corridor& c) { c.radii.clear(); }),
            "corridor.radii is empty; it must hold a bubble");
  EXPECT_EQ(after([](Corridor& c) { c.centers.pop_back(); }),
            "corridor.centers has 9 numbers; it must have 10");
  EXPECT_EQ(after([](Corridor& c) { c.goal[1] = std::nan(""); }),
            "corridor.goal[1] is nan; it must be finite");
  EXPECT_EQ(after([](Corridor& c) { c.durations[2] = 0; }),
            "corridor.durations[2] is 0; it must be finite and positive");
  EXPECT_EQ(after([](Corridor& c) { c.start[0] = -1.25; }),
            "corridor.start is 0.25 outside bubble 0; it must be inside");
  EXPECT_EQ(after([](Corridor& c) { c.radii[2] = 0.25; }),
            "corridor bubbles 1 and 2 have radii 1 and 0.25 and are 1.5 apart; they must overlap");
}

}  // namespace
}  // namespace bubblecover::testing
