#include "bubblecover/plan/plan.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/metrics/clearance.hpp"
#include "bubblecover/robot/lipschitz_field.hpp"

namespace bubblecover {
namespace {

// A disc of this radius in the middle of a square of side 8.
std::shared_ptr<const Field<2>> around_disc(double radius) {
  Map<2> map;
  map.bounds = {{-4, -4}, {4, 4}};
  map.balls.push_back({{0, 0}, radius});
  return make_exact_field(map);
}

TEST(Plan, GoesRoundADiscNearlyByItsTangents) {
  const auto field = around_disc(0.9);
  const Plan<2> found = plan<2>(*field, {{-2, 0}, {2, 0}});
  ASSERT_TRUE(found.trajectory);
  const double shortest = 2 * std::numbers::sqrt3 + std::numbers::pi / 3;
  EXPECT_GT(arc_length(*found.trajectory), shortest);
  EXPECT_LT(arc_length(*found.trajectory), 1.01 * shortest);
  EXPECT_NEAR(found.cost, arc_length(*found.trajectory), 1e-9);
  EXPECT_GE(least_distance(*field, *found.trajectory, 1e-9), 0.1);
}

TEST(Plan, SaysWhyThereIsNoTrajectory) {
  EXPECT_EQ(plan<2>(*around_disc(1), {{0, 0}, {2, 0}}).status, PlanStatus::start_in_collision);
  EXPECT_EQ(plan<2>(*around_disc(4), {{-3.5, -3.5}, {3.5, 3.5}}).status, PlanStatus::no_path);

  PlanOptions too_fast;
  too_fast.optimize.trajectory.max_velocity = 1;
  too_fast.optimize.trajectory.initial_velocity = {2, 0};
  const Plan<2> found = plan<2>(*around_disc(1), {{-2, 0}, {2, 0}}, too_fast);
  EXPECT_EQ(found.status, PlanStatus::connected);
  EXPECT_FALSE(found.trajectory);
  EXPECT_NE(found.failure.find("max_velocity"), std::string::npos);
}

TEST(Plan, RefusesANegativeRadiusAndEndsOfAnotherDimension) {
  PlanOptions options;
  options.cover.robot_radius = -1;
  EXPECT_THROW(plan<2>(*around_disc(1), {{-2, 0}, {2, 0}}, options), std::invalid_argument);

  using Place = Point<any_dimension>;
  const auto field =
      make_lipschitz_field<any_dimension>({Place::filled(4, -3), Place::filled(4, 3)},
                                          {{"ball", [](const Place& x) { return norm(x) - 1; }, 1}})
          .field;
  EXPECT_THROW(plan<any_dimension>(*field, {{-2, 0}, {2, 0}}), std::invalid_argument);
  EXPECT_TRUE(plan<any_dimension>(*field, {{-2, 0, 0, 0}, {2, 0, 0, 0}}).trajectory);
}

TEST(Plan, EndsWhenItsCallerAsks) {
  PlanOptions endless;
  endless.cover.min_radius = 0;
  endless.cover.budget.stop = Stop::budget;
  endless.cover.budget.max_seconds = 60;
  const InterruptScope scope([] { return true; });
  EXPECT_THROW(plan<2>(*around_disc(1), {{-2, 0}, {2, 0}}, endless), Interrupted);
}

}  // namespace
}  // namespace bubblecover
