#include <gtest/gtest.h>

#include "brute_force_robot.hpp"
#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/rbg.hpp"
#include "bubblecover/plan/bubble_method.hpp"
#include "bubblecover/plan/plan.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

using std::numbers::pi;
using JointPlan = Plan<any_dimension>;

JointPlan plan_for(const JointSpace& space, const Pose& start, const Pose& goal,
                   const Budget& budget = {}, std::uint64_t seed = 0) {
  return plan<any_dimension>(space, {start, goal}, {.cover = {.budget = budget}, .seed = seed});
}

Budget queries(std::int64_t most) { return {Stop::goal, most, {}, {}, {}}; }

Pose last_pose(const Trajectory& path) {
  return Pose(std::span(path.control_points).last(path.dimension));
}

// The gantry has to go round a ball, which takes a path of length 4.51 at best.
JointSpace detour() { return {gantry(), world_of({{{}, 0.9}})}; }

RobotModel turntable() {
  RobotModel robot;
  add_link(robot, -1, {});
  add_link(robot, 0, {{{1, 0, 0}, 0.1}});
  add_joint(robot, JointMotion::revolute, {0, 0, 1}, pi);
  robot.joints[0].is_continuous = true;
  return robot;
}

TEST(JointPlanner, PathsOfRandomRobotsAreFreeAndWithinTheLimits) {
  int bent = 0;
  int tried = 0;
  int solved = 0;
  for (int seed = 0; seed < 90; ++seed) {
    Random random(seed);
    const RobotModel robot = random_robot(random, 4 + seed % 24);
    const auto exact = cluttered_world(random, {});
    const JointSpace space(
        robot, seed % 4 > 0 ? exact : std::make_shared<OpaqueField>(exact, 1 + seed % 8, 0.1));
    std::vector<Pose> ends;
    for (int draw = 0; draw < 200 && ends.size() < 2; ++draw) {
      Pose pose = random.point_in(space.bounds());
      pose[1] = ends.empty() ? pose[1] : space.bounds().max[1];
      if (space.distance(pose) > 0) ends.push_back(pose);
    }
    if (ends.size() < 2) continue;
    ++tried;
    const JointPlan found = plan_for(space, ends[0], ends[1], queries(10'000));
    EXPECT_LE(found.field_queries, 10'000);
    for (std::size_t i = 0; i < found.cover.size(); i += 5) {
      const auto [center, radius] = found.cover[i];
      const Pose edge = center + radius * random.direction<any_dimension>(center.size());
      EXPECT_GT(clearance_of_pose(robot, *exact, edge), 0);
    }
    if (!found.trajectory) continue;
    const Trajectory& path = *found.trajectory;
    ++solved;
    bent += path.segments() > 1 ? 1 : 0;
    EXPECT_EQ(Pose(evaluate(path, 0)), ends[0]);
    EXPECT_EQ(last_pose(path), ends[1]);
    for (std::size_t i = 0; i < path.segments(); ++i)
      EXPECT_FALSE(why_invalid(robot, path.segment(i).last(path.dimension)));
    EXPECT_GT(clearance_along(robot, *exact, path, 1000), 0) << seed;
  }
  // Random ends need not be connected.
  EXPECT_GT(solved, tried / 2);
  EXPECT_GT(bent, 25);
}

TEST(JointPlanner, AContinuousJointTakesTheShortWayUnlessThatIsBlocked) {
  const double start = 3 + 20 * pi;
  const JointPlan open = plan_for({turntable(), world_of({})}, {start}, {-3.0});
  EXPECT_NEAR(open.cost, 2 * pi - 6, 1e-9);
  EXPECT_NEAR(last_pose(open.trajectory.value())[0], 22 * pi - 3, 1e-9);
  const JointPlan blocked =
      plan_for({turntable(), world_of({{{-1, 0, 0}, 0.01}})}, {start}, {-3.0});
  EXPECT_NEAR(blocked.cost, 6, 1e-9);
  EXPECT_NEAR(last_pose(blocked.trajectory.value())[0], 20 * pi - 3, 1e-9);
}

TEST(JointPlanner, ThePapersSamplersBearLimitsAndWholeTurns) {
  const JointSpace space(turntable(), world_of({{{-1, 0, 0}, 0.01}}));
  const OptimizeOptions optimize;
  Random random(1);
  const BubbleMethod<any_dimension> method{
      {}, [&](auto& builder) { grow_rbg(builder, {}, random); }, SearchCost::taut, optimize};
  CoverBuilder<any_dimension> builder;
  const BubbleResult result = method.run(space, {{2 + 4 * pi}, {-2 - 2 * pi}}, builder);
  const Trajectory& path = result.solution.trajectory.value();
  EXPECT_EQ(path.control_points[0], 2 + 4 * pi);
  EXPECT_NEAR(last_pose(path)[0], 4 * pi - 2, 1e-9);
}

TEST(JointPlanner, LeavesAnEndWithATenthOfAMillimetreToSpare) {
  const JointSpace space = detour();
  const JointPlan found = plan_for(space, {-1.0001, 0}, {1.0001, 0});
  EXPECT_GT(clearance_along(space.robot(), space.world(), found.trajectory.value(), 5000), 0);
  EXPECT_EQ(plan_for(space, {-0.9999, 0}, {2, 0}).status, PlanStatus::start_in_collision);
  EXPECT_EQ(plan_for(space, {2, 0}, {10.1, 0}).status, PlanStatus::goal_in_collision);
  EXPECT_EQ(plan_for(space, {2, 0}, {2, 0}).cost, 0);
}

TEST(JointPlanner, AJointWithEqualLimitsRests) {
  RobotModel robot = gantry();
  add_link(robot, 2, {{{}, 0.1}});
  add_joint(robot, JointMotion::prismatic, {0, 0, 1}, 0);
  const JointSpace space(robot, world_of({{{}, 0.9}}));
  const Trajectory path = plan_for(space, {-2, 0, 0}, {2, 0, 0}).trajectory.value();
  for (std::size_t at = 2; at < path.control_points.size(); at += 3)
    EXPECT_EQ(path.control_points[at], 0);
  EXPECT_EQ(plan_for(space, {-2, 0, 0}, {2, 0, 1}).status, PlanStatus::goal_in_collision);
}

TEST(JointPlanner, KeepsEveryBudgetAndShortensWithAllOfIt) {
  const JointSpace space = detour();
  for (std::int64_t most = 2; most < 1500; most += 37) {
    const JointPlan found = plan_for(space, {-2, 0}, {2, 0}, queries(most));
    EXPECT_LE(found.field_queries, most);
    if (found.trajectory) {
      EXPECT_GT(clearance_along(space.robot(), space.world(), *found.trajectory, 300), 0);
    }
  }
  EXPECT_LE(plan_for(space, {-2, 0}, {2, 0}, {Stop::budget, {}, {}, 20, {}}).cover.size(), 20U);
  const JointPlan best = plan_for(space, {-2, 0}, {2, 0}, {Stop::budget, 50'000, {}, {}, {}});
  EXPECT_EQ(best.field_queries, 50'000);
  EXPECT_NEAR(best.cost, 2 * std::sqrt(3) + pi / 3, 0.03);
}

TEST(JointPlanner, AnInterruptEndsASearchThatCannotSucceed) {
  const JointSpace space(turntable(), world_of({{{-1, 0, 0}, 0.01}, {{1, 0, 0}, 0.01}}));
  EXPECT_EQ(plan_for(space, {1.5}, {-1.5}, queries(5000)).status, PlanStatus::budget_exhausted);
  const std::atomic<bool> stop = true;
  const InterruptScope scope(&stop, std::nullopt);
  EXPECT_THROW(plan_for(space, {1.5}, {-1.5}), Interrupted);
}

TEST(JointPlanner, AFieldThatWantsBatchesGetsOnlyBatches) {
  const auto world = std::make_shared<OpaqueField>(world_of({{{}, 0.9}}), 64);
  const JointPlan found = plan_for({gantry(), world}, {-2, 0}, {2, 0});
  EXPECT_TRUE(found.trajectory);
  EXPECT_EQ(world->single_calls, 0);
  EXPECT_LT(world->batch_calls, found.field_queries / 8);
}

TEST(JointPlanner, APlanDependsOnItsSeedAndNotOnTheInstructionSet) {
  const auto all_numbers = [](std::uint64_t seed) {
    std::vector<double> numbers;
    for (int number = 0; number < 12; ++number) {
      Random random(number);
      RobotModel robot = random_robot(random, 8);
      robot.joints[0].is_continuous = robot.links[1].motion == JointMotion::revolute;
      const JointSpace space(robot, cluttered_world(random, {}));
      const Pose start = random.point_in(space.bounds());
      const JointPlan found = plan_for(space, start, -1 * start, queries(2000), seed);
      numbers.insert(numbers.end(), found.cover.radii.begin(), found.cover.radii.end());
      numbers.push_back(found.trajectory ? found.cost : 0);
      numbers.push_back(static_cast<double>(found.field_queries));
    }
    return numbers;
  };
  EXPECT_NE(all_numbers(2), all_numbers(1));
  test::expect_same_on_every_target([&] { return all_numbers(1); });
}

}  // namespace
}  // namespace bubblecover
