#include <gtest/gtest.h>

#include "brute_force_robot.hpp"

namespace bubblecover {
namespace {

// A random robot, which may stand far from the origin, in each of the three ways to ask a field.
struct Case {
  explicit Case(int seed) : random(seed), robot(random_robot(random, 2 + seed % 23)) {
    robot.base.offset = (seed % 2) * 1e5 * random.direction<3>();
    if (seed % 5 == 0) {
      std::vector<Ball<3>> many(150);
      for (Ball<3>& sphere : many) sphere = {0.08 * random.direction<3>(), 0.01};
      add_link(robot, 2, many).origin.offset = {0.3, 0, 0};
      robot.checked_pairs.push_back({0, static_cast<int>(robot.links.size()) - 1});
    }
    exact = world = cluttered_world(random, robot.base.offset);
    if (seed % 3 > 0) world = std::make_shared<OpaqueField>(exact, seed % 3 == 1 ? 1 : 64);
  }

  Random random;
  RobotModel robot;
  std::shared_ptr<const Field<3>> exact;
  std::shared_ptr<const Field<3>> world;
};

TEST(JointSpace, ABallIsFreeAndOnlyAPoseInCollisionHasNone) {
  int balls = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Case each(seed);
    const JointSpace space(each.robot, each.world);
    std::vector<Pose> poses(21);
    for (Pose& pose : poses) pose = each.random.point_in(space.bounds());
    std::vector<double> radii(poses.size());
    space.distances(poses, radii);
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const double clearance = clearance_of_pose(each.robot, *each.exact, poses[i]);
      EXPECT_NEAR(space.distance(poses[i]), radii[i], 1e-5 * radii[i]);
      ASSERT_TRUE(radii[i] > 0 ? clearance > 0 : clearance < 1e-3) << seed;
      ASSERT_EQ(space.has_clearance(poses[i], 0), radii[i] > 0) << seed;
      balls += radii[i] > 0 ? 1 : 0;
      for (int k = 0; k < 10 && radii[i] > 0; ++k) {
        const Pose edge =
            poses[i] + radii[i] * each.random.direction<any_dimension>(poses[i].size());
        ASSERT_GT(clearance_of_pose(each.robot, *each.exact, edge), 0) << seed;
      }
    }
  }
  EXPECT_GT(balls, 300);
}

// Bisection ends where rounding alone decides.
TEST(JointSpace, RoundingNeverFreesAPoseInCollision) {
  int borders = 0;
  for (int seed = 0; seed < 150; ++seed) {
    Case each(seed);
    const JointSpace space(each.robot, each.world);
    for (int k = 0; k < 6; ++k) {
      std::array ends{each.random.point_in(space.bounds()), each.random.point_in(space.bounds())};
      if (space.distance(ends[0]) == 0 || space.distance(ends[1]) > 0) continue;
      for (int step = 0; step < 35; ++step) {
        const Pose middle = 0.5 * (ends[0] + ends[1]);
        ends[space.distance(middle) > 0 ? 0 : 1] = middle;
      }
      const double clearance = clearance_of_pose(each.robot, *each.exact, ends[0]);
      EXPECT_GT(clearance, 1e-6) << seed;
      EXPECT_LT(clearance, 5e-4) << seed;
      ++borders;
    }
  }
  EXPECT_GT(borders, 80);
}

TEST(JointSpace, ProofsOfEdgesAndCurvesAgreeWithADenseCheck) {
  std::array<int, 3> verdicts{};
  for (int seed = 0; seed < 90; ++seed) {
    Case each(seed);
    const JointSpace space(each.robot, each.world);
    for (const int order : {1, 1, 1, 2, 3, 7}) {
      Trajectory curve{space.bounds().dimension(), order, {1}, {}};
      const Pose near = each.random.point_in(space.bounds());
      for (int k = 0; k <= order; ++k) {
        for (const double value : 0.7 * near + 0.3 * each.random.point_in(space.bounds()))
          curve.control_points.push_back(value);
      }
      ProofEffort effort;
      const Proof proof = space.prove_bezier(curve.control_points, effort);
      ++verdicts[static_cast<int>(proof.verdict)];
      if (proof) {
        ASSERT_GT(clearance_along(each.robot, *each.exact, curve, 200), 0) << seed;
      } else {
        const Pose blocked(evaluate(curve, proof.blocked_at));
        ASSERT_LT(clearance_of_pose(each.robot, *each.exact, blocked), 1e-3) << seed;
      }
    }
  }
  EXPECT_GT(verdicts[0], 100);
  EXPECT_GT(verdicts[1], 100);
}

// No fixed step between poses would find all of these.
TEST(JointSpace, AProofFindsAGrainThatASphereBarelyTouches) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    RobotModel robot = random_robot(random, 2 + seed % 9);
    robot.checked_pairs.clear();
    add_link(robot, static_cast<int>(robot.links.size()) - 1, {{{0.1, 0, 0}, 1e-4}});
    const Box<any_dimension> limits = JointSpace(robot, world_of({})).bounds();
    Trajectory curve{limits.dimension(), 1 + seed % 4, {1}, {}};
    for (int k = 0; k <= curve.order; ++k) {
      for (const double value : random.point_in(limits)) curve.control_points.push_back(value);
    }
    const auto poses = link_poses(robot, evaluate(curve, random.uniform()));
    auto world = world_of({{placed_spheres(robot, poses).back().center, 0}});
    if (seed % 3 > 0) world = std::make_shared<OpaqueField>(world, seed % 3, 0.5);
    ProofEffort effort;
    EXPECT_EQ(JointSpace(robot, world).prove_bezier(curve.control_points, effort).verdict,
              Verdict::blocked)
        << seed;
  }
}

TEST(JointSpace, TheRadiusIsTheClearanceOverTheLever) {
  RobotModel robot;
  add_link(robot, -1, {});
  add_link(robot, 0, {{{2, 0, 5}, 0.1}}).padding = 0.05;
  add_joint(robot, JointMotion::revolute, {0, 0, 1}, 1);
  const JointSpace space(robot, world_of({{{2, 1, 5}, 0.25}}));
  EXPECT_NEAR(space.distance({0.0}), 0.6 / 2, 1e-4);
  EXPECT_GT(space.distance({-1.0}), 0);
  EXPECT_EQ(space.distance({-1.001}), 0);
  EXPECT_EQ(space.distance({NAN}), 0);
  const NearestObstacle nearest = space.nearest_obstacle(Pose{0.0});
  EXPECT_EQ(nearest.link, 1);
  EXPECT_NEAR(nearest.clearance, 0.6, 1e-12);
  EXPECT_LT(distance(nearest.point, {2, 0.75, 5}), 1e-3);
  robot.links[1].ignores_obstacles = true;
  EXPECT_GT(JointSpace(robot, world_of({{{2, 0, 5}, 0.25}})).distance({0.0}), 1);
}

TEST(JointSpace, AProofKeepsToItsBudgetAndToTheLimits) {
  const JointSpace space(gantry(), world_of({{{0, 0.2005, 0}, 0.1}}));
  ProofEffort whole;
  ASSERT_TRUE(space.prove_edge(Pose{-1, 0}, Pose{1, 0}, whole));
  ProofEffort less{.max_poses = whole.poses - 1};
  EXPECT_EQ(space.prove_edge(Pose{-1, 0}, Pose{1, 0}, less).verdict, Verdict::out_of_budget);
  EXPECT_EQ(less.poses, less.max_poses);
  EXPECT_EQ(space.prove_edge(Pose{9, 0}, Pose{11, 0}, whole).verdict, Verdict::blocked);
  EXPECT_THROW(space.prove_edge(Pose{9}, Pose{9, 0}, whole), std::invalid_argument);
}

}  // namespace
}  // namespace bubblecover
