#include "bubblecover/robot/trajectory/timed_trajectory.hpp"

#include <gtest/gtest.h>

#include "bubblecover/plan/plan.hpp"
#include "bubblecover/robot/audit/audit.hpp"
#include "bubblecover/robot/trajectory/options.hpp"
#include "src/robot_trajectory/random_robot.hpp"

namespace bubblecover {
namespace {

const TrajectoryOptions jerk{.objective = Objective::jerk, .optimize_durations = true};

JointSpace gantry_among(std::vector<Ball<3>> balls, double velocity, double acceleration) {
  RobotModel robot = gantry();
  for (PlannedJoint& joint : robot.joints) {
    joint.max_velocity = velocity;
    joint.max_acceleration = acceleration;
  }
  return {robot, world_of(std::move(balls))};
}

// The shortest time for a distance from rest to rest.
double trapezoid(double length, double velocity, double acceleration) {
  return velocity * velocity >= length * acceleration ? 2 * std::sqrt(length / acceleration)
                                                      : length / velocity + velocity / acceleration;
}

Pose rate_in(const Trajectory& whole, std::size_t segment, double fraction, int derivative) {
  const auto points = whole.segment(segment);
  const double seconds = whole.durations[segment];
  const Trajectory one{whole.dimension, whole.order, {seconds}, {points.begin(), points.end()}};
  return Pose(evaluate(one, fraction * seconds, derivative));
}

void expect_smooth_from_rest_to_rest(const Trajectory& motion, int continuity) {
  for (int derivative = 1; derivative <= continuity; ++derivative) {
    auto before = Pose::filled(motion.dimension, 0);
    for (std::size_t segment = 0; segment < motion.segments(); ++segment) {
      const double rounding =
          1e-13 * std::pow(2 * motion.order / motion.durations[segment], derivative);
      EXPECT_LE(distance(before, rate_in(motion, segment, 0, derivative)), rounding);
      before = rate_in(motion, segment, 1, derivative);
    }
    EXPECT_EQ(norm(before), 0);
  }
  for (std::size_t segment = 1; segment < motion.segments(); ++segment) {
    EXPECT_EQ(Pose(motion.segment(segment - 1).last(motion.dimension)),
              Pose(motion.segment(segment).first(motion.dimension)));
  }
}

void expect_valid(const Trajectory& motion, const JointSpace& space, const Pose& start,
                  const Pose& goal, int continuity) {
  EXPECT_EQ(Pose(std::span(motion.control_points).first(start.size())), start);
  EXPECT_EQ(Pose(std::span(motion.control_points).last(goal.size())), goal);
  expect_smooth_from_rest_to_rest(motion, continuity);
  EXPECT_GE(least_clearance(space.robot(), space.world(), motion, 1e-3).clearance, 0);
  EXPECT_EQ(position_excess(space.robot(), motion).joint, -1);
  EXPECT_LE(rate_over_limit(space.robot(), motion, 1).value, 1);
  EXPECT_LE(rate_over_limit(space.robot(), motion, 2).value, 1);
}

TrajectorySolution checked(const std::vector<double>& corners, const JointSpace& space,
                           const TrajectoryOptions& options = jerk, ProofEffort effort = {}) {
  TrajectorySolution solution = timed_trajectory(corners, space, options, effort);
  EXPECT_LE(effort.poses, effort.max_poses);
  expect_valid(solution.trajectory.value(), space, Pose(std::span(corners).first(2)),
               Pose(std::span(corners).last(2)), std::max(continuity_of(options), 2));
  return solution;
}

double seconds_of(const TrajectorySolution& solution) { return duration(*solution.trajectory); }

TEST(TimedTrajectory, TakesLittleLongerThanATrapezoidOnAnEdge) {
  for (const double acceleration : {0.01, 1.0, 5.0, 1e4}) {
    for (const double length : {0.01, 3.0}) {
      const double ratio =
          seconds_of(checked({0, 0, length, -length / 2}, gantry_among({}, 2, acceleration))) /
          trapezoid(length, 2, acceleration);
      EXPECT_GE(ratio, 1);
      EXPECT_LE(ratio, length < 1 && acceleration > 5 ? 1.2 : 1.07)
          << acceleration << " " << length;
    }
  }
}

TEST(TimedTrajectory, KeepsLimitsOnTheNormsToo) {
  TrajectoryOptions options = jerk;
  options.max_velocity = 1.5;
  options.max_acceleration = 2;
  const JointSpace space = gantry_among({{{0, 0, 0}, 1}}, HUGE_VAL, HUGE_VAL);
  EXPECT_NEAR(seconds_of(checked({2, 2, 5, 6}, space, options)) / trapezoid(5, 1.5, 2), 1.03, 0.03);
  const Trajectory turn = *checked({-2, 0, 0, 2, 2, 0}, space, options).trajectory;
  for (int i = 0; i <= 1000; ++i) {
    EXPECT_LE(norm(Pose(evaluate(turn, duration(turn) * i / 1000, 1))), 1.5);
    EXPECT_LE(norm(Pose(evaluate(turn, duration(turn) * i / 1000, 2))), 2);
  }
  EXPECT_LT(duration(turn), 2 * trapezoid(std::sqrt(8), 1.5, 2));
}

TEST(TimedTrajectory, KeepsMovingAroundACornerThatCannotBeCut) {
  // Both edges pass the ball by 1 mm.
  const JointSpace space = gantry_among({{{3.899, 0.101, 0}, 0}}, 10, 1);
  EXPECT_LT(seconds_of(checked({0, 0, 4, 0, 4, 4}, space)), 0.97 * 2 * trapezoid(4, 10, 1));
}

TEST(TimedTrajectory, StopsAtACornerWithoutAnyRoom) {
  std::vector<Ball<3>> walls{{{0.5, 0.5, 0}, 0.3997}, {{0.8997, 0.1003, 0}, 0}};
  for (int i = -20; i < 100; ++i) {
    walls.push_back({{1 - 0.002 * i, -0.1003, 0}, 0});
    walls.push_back({{1.1003, 0.002 * i, 0}, 0});
  }
  const TrajectorySolution solution = checked({0, 0, 1, 0, 1, 1}, gantry_among(walls, 2, 1));
  EXPECT_NEAR(seconds_of(solution) / (2 * trapezoid(1, 2, 1)), 1.03, 0.05);
  EXPECT_TRUE(solution.converged);
}

TEST(TimedTrajectory, StopsAtCornersWhenTheBudgetEnds) {
  const JointSpace space = gantry_among({{{0, 0, 0}, 1}}, 2, 1);
  for (const int poses : {0, 3, 30}) {
    const auto solution = checked({-2, 0, -1, 2, 1, 2, 2, 0}, space, jerk, {.max_poses = poses});
    EXPECT_FALSE(solution.converged);
  }
}

TEST(TimedTrajectory, BearsAwkwardCorners) {
  const JointSpace space = gantry_among({{{0, 9, 0}, 0.7}}, 2, 3);
  checked({-2, 9, 0, 10, 2, 9}, space);
  checked({-2, 9, -1, 10, -1, 10, -1 + 1e-13, 10, 1, 10, 1, 10 - 1e-9, 2, 9}, space);
  checked({0, 0, 3, 0, 1, 0}, space);
  checked({0, 0, 3, 0, 0, 0}, space);
  checked({1, 1, 1, 1 + 1e-15}, space);
  EXPECT_LT(seconds_of(checked({1, 1, 1, 1}, space)), 0.01);
}

TEST(TimedTrajectory, HasTheOrderContinuityAndCostThatAreAskedFor) {
  const JointSpace space = gantry_among({{{0, 0, 0}, 1}}, 2, 3);
  const std::vector<double> corners{-2, 0, 0, 2, 2, 0};
  EXPECT_EQ(checked(corners, space, {.continuity = 4, .max_velocity = 1}).trajectory->order, 9);
  const TrajectorySolution shortest = checked(corners, space, {.order = 3, .continuity = 2});
  EXPECT_EQ(shortest.trajectory->order, 3);
  EXPECT_NEAR(shortest.cost / arc_length(*shortest.trajectory), 1.001, 0.001);

  int derivative = 0;
  for (const Objective objective :
       {Objective::velocity, Objective::acceleration, Objective::jerk, Objective::snap}) {
    const TrajectorySolution solution = checked(corners, space, {.objective = objective});
    const Trajectory& motion = *solution.trajectory;
    EXPECT_EQ(motion.order, ++derivative == 4 ? 7 : 5);
    double integral = 0;
    for (std::size_t segment = 0; segment < motion.segments(); ++segment) {
      for (int i = 0; i < 50; ++i) {
        const Pose rate = rate_in(motion, segment, (i + 0.5) / 50, derivative);
        integral += dot(rate, rate) * motion.durations[segment] / 50;
      }
    }
    EXPECT_NEAR(solution.cost / integral, 1, 1e-3);
  }
}

TEST(TimedTrajectory, IsValidForThePlansOfRandomRobots) {
  Random random(2);
  int detours = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const RobotModel robot = random_robot(random, 3 + trial % 6);
    const JointSpace space(robot, random_world(random, 12));
    const Query<any_dimension> query{random_pose(space.robot(), random),
                                     random_pose(space.robot(), random)};
    PlanOptions options;
    options.cover.budget.max_queries = 2000;
    const Plan<any_dimension> path = plan<any_dimension>(space, query, options);
    if (!path.trajectory) continue;
    options.optimize.trajectory.objective = trial % 2 == 0 ? Objective::jerk : Objective::snap;
    const Plan<any_dimension> timed = plan<any_dimension>(space, query, options);
    ASSERT_TRUE(timed.trajectory);
    expect_valid(*timed.trajectory, space, query.start, query.goal, 2 + trial % 2);
    EXPECT_LE(timed.field_queries, 2000);
    if (path.trajectory->segments() == 1 || path.field_queries == 2000) continue;
    EXPECT_GT(timed.field_queries, path.field_queries);
    ++detours;
  }
  EXPECT_GE(detours, 10);
}

TEST(JointOptions, AskForTimingOrAreRefusedByName) {
  EXPECT_FALSE(asks_for_timing({}));
  EXPECT_TRUE(asks_for_timing({.objective = Objective::velocity}));
  EXPECT_TRUE(asks_for_timing({.continuity = 2}));
  EXPECT_TRUE(asks_for_timing({.max_velocity = 1}));
  const auto refused = [](const OptimizeOptions& options) -> std::string {
    try {
      validate_for_joints(options);
    } catch (const std::invalid_argument& error) {
      return std::string(error.what()).substr(0, std::string(error.what()).find(' '));
    }
    return "";
  };
  EXPECT_EQ(refused({.speed = 2}), "");
  EXPECT_EQ(refused({.trajectory = jerk}), "");
  EXPECT_EQ(refused({.trajectory = jerk, .speed = 2}), "speed");
  EXPECT_EQ(refused({{.objective = Objective::jerk}}), "durations");
  EXPECT_EQ(refused({{.order = 2, .optimize_durations = true}}), "order");
  EXPECT_EQ(refused({{.order = 3, .optimize_durations = true, .max_segments = 9}}), "max_segments");
  EXPECT_EQ(refused({{.solver = Solver::clp}}), "solver");
  EXPECT_EQ(refused({{.max_tilt_degrees = 30}}), "max_tilt_degrees");
  EXPECT_EQ(refused({{.final_velocity = {0, 1}}}), "final_velocity");
}

TEST(JointOptions, NameTheJointsWhoseLimitsAreAssumed) {
  RobotModel robot = gantry_among({}, 5, HUGE_VAL).robot();
  robot.joints[0].max_acceleration = 100;
  const std::vector<std::string> warnings = assumed_limits(robot, jerk);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(
      warnings[0].starts_with("no acceleration limit is given for \"joint1\", so 1 rad/s^2"));
  EXPECT_TRUE(assumed_limits(robot, {}).empty());
  EXPECT_TRUE(assumed_limits(robot, {.max_acceleration = 3}).empty());
  EXPECT_NEAR(seconds_of(checked({0, 0, 4, 4}, {robot, world_of({})})) / trapezoid(4, 5, 1), 1.03,
              0.03);
}

}  // namespace
}  // namespace bubblecover
