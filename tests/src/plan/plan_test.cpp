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

PlanOptions flying() {
  PlanOptions options;
  options.optimize.trajectory = {.objective = Objective::snap,
                                 .optimize_durations = true,
                                 .max_velocity = 2,
                                 .max_acceleration = 3};
  return options;
}

class CountingField final : public Field<2> {
 public:
  const Box<2>& bounds() const override { return exact_->bounds(); }
  double distance(const Point<2>& point) const override {
    ++queries;
    return exact_->distance(point);
  }

  mutable std::int64_t queries = 0;

 private:
  std::shared_ptr<const Field<2>> exact_ = around_disc(0.9);
};

// Checks that `found` takes over from `current` smoothly, and is safe and within the limits.
void expect_takes_over(const Plan<2>& found, const Field<2>& field, const Trajectory& current,
                       double time, const Point<2>& goal) {
  ASSERT_TRUE(found.trajectory) << found.failure;
  const Trajectory& curve = *found.trajectory;
  for (int d = 0; d <= 3; ++d) {
    EXPECT_LT(distance(Point<2>(evaluate(curve, 0, d)), Point<2>(evaluate(current, time, d))),
              1e-5);
  }
  EXPECT_EQ(Point<2>(evaluate(curve, duration(curve))), goal);
  EXPECT_GE(least_distance(field, curve, 1e-9), 0.1);
  for (int sample = 0; sample < 200; ++sample) {
    EXPECT_LE(norm(Point<2>(evaluate(curve, duration(curve) * sample / 200, 1))), 2 + 1e-8);
    EXPECT_LE(norm(Point<2>(evaluate(curve, duration(curve) * sample / 200, 2))), 3 + 1e-8);
  }
}

TEST(Plan, CountsTheQueriesForFlightAndKeepsToTheBudget) {
  const Query<2> query{{-2, 0}, {2, 0}};
  const Plan<2> path = plan<2>(CountingField(), query);
  for (const int spare : {0, 1, 7, 1000}) {
    PlanOptions options = flying();
    options.cover.budget.max_queries = path.field_queries + spare;
    options.cover.budget.max_bubbles = std::ssize(path.cover.radii) + spare;
    const CountingField field;
    const Plan<2> found = plan<2>(field, query, options);
    EXPECT_EQ(found.field_queries, field.queries);
    EXPECT_LE(found.field_queries, *options.cover.budget.max_queries);
    EXPECT_LE(std::ssize(found.cover.radii), *options.cover.budget.max_bubbles);
    for (std::size_t bubble = 0; bubble < found.cover.size(); ++bubble) {
      EXPECT_LE(found.cover.radii[bubble], field.distance(found.cover[bubble].center) - 0.1);
    }
    if (spare > 0) {
      EXPECT_GE(least_distance(field, found.trajectory.value(), 1e-9), 0.1);
    }
  }
}

TEST(Plan, MakesRoomToBrakeFromTheCover) {
  PlanOptions options = flying();
  options.optimize.trajectory.initial_velocity = {0, 2};
  // The start's own bubble has a radius of 0.2 m, and braking takes 0.67 m.
  const auto field = around_disc(0.9);
  const Plan<2> found = plan<2>(*field, {{-1.2, 0}, {-1.2, -3}}, options);
  EXPECT_GE(least_distance(*field, found.trajectory.value(), 1e-9), 0.1);
}

TEST(Replan, IsNeverSlowerThanTheRestOfTheFlight) {
  const auto field = around_disc(0.9);
  const Point<2> goal{2, 0};
  const Trajectory current = plan<2>(*field, {{-2, 0}, goal}, flying()).trajectory.value();
  const double junction = current.durations[0] + current.durations[1];
  for (const double time :
       {0.0, 0.1, junction - 1e-9, junction, 1.3, 1.9, duration(current) - 0.1}) {
    SCOPED_TRACE(time);
    const Plan<2> found = replan(*field, current, time, goal, flying());
    expect_takes_over(found, *field, current, time, goal);
    EXPECT_LE(duration(found.trajectory.value()), duration(current) - time + 1e-9);
  }
}

TEST(Replan, ReachesANewGoalFromEveryMoment) {
  const auto field = around_disc(0.9);
  const Trajectory current = plan<2>(*field, {{-3, 0}, {1.1, 0}}, flying()).trajectory.value();
  for (int step = 0; step <= 20; ++step) {
    SCOPED_TRACE(step);
    const double time = duration(current) * step / 19;
    const Point<2> goal{-1.1, 0};
    expect_takes_over(replan(*field, current, time, goal, flying()), *field, current, time, goal);
  }
}

TEST(Replan, LeavesAFlightThatANewObstacleBlocks) {
  const Point<2> goal{3.5, 0};
  const Trajectory current =
      plan<2>(*around_disc(0.1), {{-3.5, 0}, goal}, flying()).trajectory.value();
  const auto field = around_disc(1);
  expect_takes_over(replan(*field, current, 0.5, goal, flying()), *field, current, 0.5, goal);
  // Here it is too late to brake or to turn.
  double time = 0;
  while (evaluate(current, time)[0] < -1.25) time += 0.01;
  EXPECT_FALSE(replan(*field, current, time, goal, flying()).trajectory);
}

TEST(Replan, RefusesAFlightThatItCannotUse) {
  const auto field = around_disc(0.9);
  const Trajectory line{2, 1, {1}, {-2, 0, -2, 1}};
  PlanOptions moving = flying();
  moving.optimize.trajectory.initial_velocity = {1, 0};
  EXPECT_THROW(replan<2>(*field, line, 0, {2, 0}, moving), std::invalid_argument);
  EXPECT_THROW(replan<2>(*field, line, NAN, {2, 0}), std::invalid_argument);
  EXPECT_THROW(replan<2>(*field, {2, 1, {1, 1}, {0, 0}}, 0, {2, 0}), std::invalid_argument);
  EXPECT_TRUE(replan<2>(*field, line, 0.5, {2, 0}).trajectory);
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
