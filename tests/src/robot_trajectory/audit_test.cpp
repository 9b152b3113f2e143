#include "bubblecover/robot/audit/audit.hpp"

#include <gtest/gtest.h>

#include "bubblecover/robot/audit/link_distance.hpp"
#include "src/robot_trajectory/random_robot.hpp"

namespace bubblecover {
namespace {

// A sphere of radius 0.1 that circles the z axis at a distance of 1.
RobotModel turntable() {
  RobotModel robot;
  add_link(robot, -1, {});
  add_link(robot, 0, {{{1, 0, 0}, 0.1}});
  add_joint(robot, JointMotion::revolute, {0, 0, 1}, 3);
  return robot;
}

TEST(RobotAudit, FindsWhereASpherePassesAnObstacle) {
  RobotModel robot = turntable();
  robot.links[1].padding = 0.03;
  const auto world = world_of({{{1.5, 0, 0}, 0.2}});
  const Trajectory swing{1, 1, {1, 3}, {-2, -1, -1, 2}};
  const LeastClearance least = least_clearance(robot, *world, swing, 1e-8);
  EXPECT_NEAR(least.clearance, 0.17, 1e-8);
  EXPECT_NEAR(least.time, 2, 1e-3);
  EXPECT_EQ(least.link, 1);
  EXPECT_EQ(least.other_link, -1);
  EXPECT_NEAR(least.sphere.center[0], 1, 1e-6);

  robot.links[1].ignores_obstacles = true;
  EXPECT_EQ(least_clearance(robot, *world, swing, 1e-8).clearance, HUGE_VAL);
}

TEST(RobotAudit, TellsAGrazeFromANearMissAtAnyTolerance) {
  const Trajectory swing{1, 1, {1}, {-1, 2.1}};
  for (const double gap : {-1e-3, -1e-11, 2e-9, 1e-3}) {
    const Ball<3> obstacle{{1.5, 0, 0}, 0.4 - gap};
    EXPECT_EQ(least_clearance(turntable(), *world_of({obstacle}), swing, 1).clearance < 0, gap < 0);

    RobotModel robot = turntable();
    add_link(robot, 0, {obstacle});
    robot.checked_pairs = {{1, 2}};
    const LeastClearance least = least_clearance(robot, *world_of({}), swing, 1);
    EXPECT_EQ(least.clearance < 0, gap < 0);
    EXPECT_EQ(least.other_link, 2);
  }
}

TEST(RobotAudit, SeesAWholeTurnThatEndsWhereItBegan) {
  const Trajectory turns{1, 1, {1}, {2, 2 + 4 * std::numbers::pi}};
  const auto world = world_of({{{1.05, 0, 0}, 0.01}});
  EXPECT_NEAR(least_clearance(turntable(), *world, turns, 1e-6).clearance, -0.06, 1e-6);
}

TEST(RobotAudit, AgreesWithDenseSamplingOnRandomRobots) {
  Random random(1);
  int collisions = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const RobotModel robot = random_robot(random, 3 + trial % 6);
    const auto world = random_world(random, 6);
    Trajectory motion{static_cast<int>(robot.joints.size()), 1 + trial % 5, {1}, {}};
    for (int k = 0; k <= motion.order; ++k) {
      for (const double value : random_pose(robot, random)) motion.control_points.push_back(value);
    }
    const LeastClearance least = least_clearance(robot, *world, motion, 1e-6);
    EXPECT_NEAR(least.clearance, clearance_of_pose(robot, *world, evaluate(motion, least.time)),
                1e-9);
    double sampled = HUGE_VAL;
    for (int i = 0; i <= 1000; ++i)
      sampled = std::min(sampled, clearance_of_pose(robot, *world, evaluate(motion, i / 1000.0)));
    EXPECT_LE(least.clearance, sampled + 1e-6) << trial;
    collisions += static_cast<int>(least.clearance < 0);
  }
  EXPECT_GT(collisions, 5);
  EXPECT_LT(collisions, 55);
}

TEST(RobotAudit, JudgesLimitsByTheCurveAndNotItsControlPoints) {
  RobotModel robot = gantry();
  EXPECT_EQ(position_excess(robot, {2, 2, {1}, {0, 0, 0, 19, 0, 0}}).joint, -1);
  EXPECT_EQ(position_excess(robot, {2, 1, {1}, {-10, 0, 10, 0}}).joint, -1);
  // y = -48 t (1 - t) - 3 t^2 is least at t = 8 / 15.
  const Trajectory dip{2, 2, {1}, {0, 0, 0, -24, 0, -3}};
  EXPECT_EQ(position_excess(robot, dip).joint, 1);
  EXPECT_NEAR(position_excess(robot, dip).value, 2.8, 1e-8);
  robot.joints[1].is_continuous = true;
  EXPECT_EQ(position_excess(robot, dip).joint, -1);

  // The cubic from rest to rest peaks at 1.5 L / T and 6 L / T^2.
  const Trajectory cubic{2, 3, {2}, {0, 0, 0, 0, 5, -4, 5, -4}};
  robot.joints[1].max_velocity = 2;
  robot.joints[1].max_acceleration = 12;
  EXPECT_NEAR(rate_over_limit(robot, cubic, 1).value, 1.5, 1e-8);
  EXPECT_NEAR(rate_over_limit(robot, cubic, 2).value, 0.5, 1e-8);
  EXPECT_EQ(rate_over_limit(robot, cubic, 2).joint, 1);
}

TEST(RobotAudit, RefusesABrokenTrajectory) {
  const auto world = world_of({});
  EXPECT_THROW(least_clearance(gantry(), *world, {1, 1, {1}, {0, 1}}, 1), std::invalid_argument);
  EXPECT_THROW(position_excess(turntable(), {1, 1, {1}, {0, NAN}}), std::invalid_argument);
}

TEST(PlanarArmAudit, FindsTheLeastDistanceBetweenLinks) {
  const double right = std::numbers::pi / 2;
  const PlanarArm arm{.base = {}, .link_lengths = {2, 1, 0.7}, .joint_limits = {}};
  // The last link swings through the pose in which it points at the first.
  const Trajectory swing{3, 1, {1}, {0, right, 2, 1, right, 4}};
  EXPECT_NEAR(least_link_distance(arm, swing, 1e-8), 0.3, 1e-8);
  EXPECT_NEAR(least_link_distance(arm, {3, 1, {1}, {0, -1, 0, 0, 1, 0.5}}, 1e-8), 1, 1e-8);
  const PlanarArm longer{.base = {}, .link_lengths = {2, 1, 1.001}, .joint_limits = {}};
  EXPECT_LE(least_link_distance(longer, swing, 1e-8), 1e-8);
}

}  // namespace
}  // namespace bubblecover
