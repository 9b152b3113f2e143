#include <gtest/gtest.h>

#include <algorithm>

#include "bubblecover/cover/guided.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/robot/arm_clearance.hpp"
#include "bubblecover/robot/joined_query.hpp"

namespace bubblecover {
namespace {

using Configuration = Point<any_dimension>;
using Constraint = LipschitzConstraint<any_dimension>;

Box<any_dimension> cube(int dimension, double half_side) {
  return {Configuration::filled(dimension, -half_side),
          Configuration::filled(dimension, half_side)};
}

// Its true constant is 3.
Constraint outside_unit_ball(double constant) {
  return {"ball", [](const Configuration& x) { return 3 * (norm(x) - 1); }, constant};
}

TEST(LipschitzField, IsTheSmallestRadiusOfItsConstraintsAndBounds) {
  const Constraint below{"below", [](const Configuration& x) { return 4 - 2 * x[4]; }, 2};
  const auto [field, warnings] = make_lipschitz_field(cube(5, 4), {outside_unit_ball(3), below});
  EXPECT_TRUE(warnings.empty());
  EXPECT_DOUBLE_EQ(field->distance({1.5, 0, 0, 0, 0}), 0.5);
  EXPECT_DOUBLE_EQ(field->distance({2, 0, 0, 0, 1.75}), 0.25);
  EXPECT_DOUBLE_EQ(field->distance({3.875, 0, 0, 0, 0}), 0.125);
  EXPECT_EQ(field->distance({0.5, 0, 0, 0, 0}), 0);
  EXPECT_EQ(field->distance({5, 0, 0, 0, 0}), 0);
}

TEST(LipschitzField, AllowsNothingWhereAValueIsNaN) {
  const auto root = [](const Point<2>& x) { return std::sqrt(x[0]); };
  const auto made = make_lipschitz_field<2>({{-1, -1}, {1, 1}}, {{"root", root, 1}});
  EXPECT_EQ(made.field->distance({-0.5, 0}), 0);
  EXPECT_EQ(made.warnings.size(), 1);
}

TEST(LipschitzField, WarnsOfAConstantOnePercentTooSmallInAnyDimension) {
  for (const int dimension : {1, 2, 7, 40}) {
    EXPECT_TRUE(make_lipschitz_field(cube(dimension, 4), {outside_unit_ball(3)}).warnings.empty());
    const auto warnings =
        make_lipschitz_field(cube(dimension, 4), {outside_unit_ball(2.97)}).warnings;
    ASSERT_EQ(warnings.size(), 1) << dimension;
    EXPECT_NE(
        warnings[0].find("\"ball\" states a Lipschitz constant of 2.97, but has a slope of 3 "),
        std::string::npos)
        << warnings[0];
  }
}

TEST(LipschitzField, WarnsOfAJump) {
  const Constraint step{"step", [](const Configuration& x) { return x[1] > 0.3 ? 1.1 : 1.0; }, 100};
  EXPECT_EQ(make_lipschitz_field(cube(4, 1), {step}).warnings.size(), 1);
}

TEST(LipschitzField, RefusesBadConstantsAndBounds) {
  for (const double constant : {0.0, -1.0, HUGE_VAL, std::nan("")})
    EXPECT_THROW(make_lipschitz_field(cube(2, 1), {outside_unit_ball(constant)}), InputError);
  EXPECT_THROW(make_lipschitz_field(cube(2, 1), {{"empty", {}, 1}}), InputError);
  EXPECT_THROW(make_lipschitz_field(cube(2, 0), {}), InputError);
}

TEST(LipschitzField, GivesBubblesInWhichANonlinearConstraintHolds) {
  const Constraint wave{"wave",
                        [](const Configuration& x) { return std::sin(2 * x[0]) + x[3] + 0.5; },
                        std::sqrt(5.0)};
  const auto field = make_lipschitz_field(cube(4, 3), {wave, outside_unit_ball(3)}).field;
  CoverBuilder<any_dimension> builder;
  ASSERT_TRUE(builder.begin(*field, {{-2, 0, 0, 0}, {1.2, 0, 0, 0}}, {0, 0.01, {}}));
  grow_guided(builder, {});
  ASSERT_EQ(builder.status(), PlanStatus::connected);
  Random random(0);
  for (std::size_t i = 0; i < 200 * builder.cover().size(); ++i) {
    const auto [center, radius] = builder.cover()[i / 200];
    const Configuration point = center + radius * random.direction<any_dimension>(4);
    ASSERT_GE(wave.value(point), 0);
    ASSERT_GE(norm(point), 1);
  }
}

TEST(JoinedQuery, StaysOnOneSideOfAThinWallAndVisitsBoth) {
  const Constraint wall{"wall", [](const Configuration& x) { return std::abs(x[0]) - 1e-3; }, 1};
  const auto field = make_lipschitz_field(cube(4, 1), {wall}).field;
  Random random(0);
  int positive = 0;
  for (int i = 0; i < 40; ++i) {
    const auto [start, goal] = draw_joined_query(*field, random, 0.02, 1).value();
    EXPECT_GT(start[0] * goal[0], 0);
    EXPECT_GT(std::min(field->distance(start), field->distance(goal)), 0.02);
    EXPECT_GE(distance(start, goal), 1);
    positive += start[0] > 0 ? 1 : 0;
  }
  EXPECT_NEAR(positive, 20, 10);
  EXPECT_FALSE(draw_joined_query(*field, random, 0.6, 0));
  EXPECT_FALSE(draw_joined_query(*field, random, 0.2, 5));
}

std::vector<Point<2>> joints_of(const PlanarArm& arm, const Configuration& pose) {
  std::vector<Point<2>> joints{arm.base};
  double angle = 0;
  for (int link = 0; link < arm.links(); ++link) {
    angle += pose[link];
    joints.push_back(joints.back() +
                     arm.link_lengths[link] * Point<2>{std::cos(angle), std::sin(angle)});
  }
  return joints;
}

class Arm : public testing::Test {
 protected:
  Arm() {
    Map<2> map;
    map.bounds = {{-3, -3}, {3, 3}};
    map.balls.push_back(post);
    workspace = make_exact_field(map);
  }

  // From the centre lines to the post, in closed form. The bounds are farther.
  double to_post(const Configuration& pose) const {
    const auto joints = joints_of(arm, pose);
    double least = HUGE_VAL;
    for (int link = 0; link < arm.links(); ++link)
      least = std::min(least, to_link(joints, link, post.center) - post.radius);
    return std::max(least, 0.0);
  }

  static double to_link(const std::vector<Point<2>>& joints, int link, const Point<2>& point) {
    const Point<2> along = joints[link + 1] - joints[link];
    const double share = std::clamp(dot(point - joints[link], along) / dot(along, along), 0.0, 1.0);
    return distance(joints[link] + share * along, point);
  }

  double to_itself(const Configuration& pose) const {
    const auto joints = joints_of(arm, pose);
    double least = HUGE_VAL;
    for (int outer = 2; outer < arm.links(); ++outer) {
      for (int step = 0; step <= 200; ++step) {
        const Point<2> point = joints[outer] + (step / 200.0) * (joints[outer + 1] - joints[outer]);
        for (int inner = 0; inner + 1 < outer; ++inner)
          least = std::min(least, to_link(joints, inner, point));
      }
    }
    return least;
  }

  Ball<2> post{{0.7, 0.3}, 0.05};
  PlanarArm arm{{0.1, -0.1}, {0.4, 0.3, 0.2, 0.3, 0.1}, 0.03, cube(5, 3.2)};
  std::shared_ptr<const Field<2>> workspace;
};

TEST_F(Arm, AttainsItsLipschitzConstantWhenStraight) {
  const Configuration levers{1.3, 0.9, 0.6, 0.4, 0.1};
  EXPECT_NEAR(lipschitz_constant(arm, 0, 4), norm(levers), 1e-12);
  const Configuration turn = 1e-6 * levers;
  EXPECT_NEAR(distance(joints_of(arm, turn).back(), joints_of(arm, 0 * turn).back()) / norm(turn),
              lipschitz_constant(arm, 0, 4), 1e-6);
}

TEST_F(Arm, ItsLipschitzConstantsPassTheSampledCheckAndSmallerOnesFail) {
  auto constraints = arm_constraints(arm, workspace);
  EXPECT_EQ(constraints.size(), 5 + 6);
  EXPECT_TRUE(make_lipschitz_field(arm.joint_limits, constraints).warnings.empty());
  for (Constraint& constraint : constraints) constraint.constant /= 3;
  EXPECT_EQ(make_lipschitz_field(arm.joint_limits, constraints).warnings.size(),
            constraints.size());
}

TEST_F(Arm, FreePosesMatchBruteForceAndBubblesAreCollisionFree) {
  const auto field =
      make_lipschitz_field(arm.joint_limits, arm_constraints(arm, workspace), 0).field;
  const auto clearance = [&](const Configuration& pose) {
    return std::min(to_post(pose) - arm.radius, to_itself(pose) - 2 * arm.radius);
  };
  Random random(4);
  int free = 0;
  for (int i = 0; i < 3000; ++i) {
    const Configuration pose = random.point_in(arm.joint_limits);
    const double radius = field->distance(pose);
    // The discs are 3% wider than the links.
    ASSERT_LT(radius > 0 ? 0 : clearance(pose), 0.04 * arm.radius);
    if (radius == 0) continue;
    ++free;
    ASSERT_GT(clearance(pose + radius * random.direction<any_dimension>(5)), 0);
  }
  EXPECT_GT(free, 500);
  EXPECT_LT(free, 2500);
}

TEST_F(Arm, ClearanceAlongACurveMatchesDenseSampling) {
  Random random(5);
  int clear = 0;
  for (int i = 0; i < 40; ++i) {
    Trajectory curve{5, 1 + i % 5, {0.5, 0.5}, {}};
    const Configuration middle = random.point_in(cube(5, 1));
    for (int k = 0; k < 2 * (curve.order + 1); ++k) {
      for (const double angle : middle + random.point_in(cube(5, 0.5)))
        curve.control_points.push_back(angle);
    }
    double sampled = HUGE_VAL;
    for (int step = 0; step <= 4001; ++step) {
      const double time = step == 4001 ? 0.5 - 1e-12 : step / 4000.0;
      sampled = std::min(sampled, to_post(Configuration(evaluate(curve, time))));
    }
    const double found = least_distance(*workspace, arm, curve, 1e-6);
    EXPECT_LE(found, sampled + 1e-6) << i;
    EXPECT_GE(found, sampled - 1e-4) << i;
    clear += sampled > 0 ? 1 : 0;
  }
  EXPECT_GT(clear, 10);
  EXPECT_LT(clear, 40);
}

TEST_F(Arm, RefusesABaseInAnObstacleAndALinkTooShortForItsNeighbours) {
  arm.radius = 0.11;
  EXPECT_THROW(arm_constraints(arm, workspace), InputError);
  arm.self_collision = false;
  EXPECT_EQ(arm_constraints(arm, workspace).size(), 5);
  arm.base = post.center;
  EXPECT_THROW(arm_constraints(arm, workspace), InputError);
}

}  // namespace
}  // namespace bubblecover
