#include "bubblecover/cover/guided.hpp"

#include <gtest/gtest.h>

#include "bubblecover/cover/ebg.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/search/detail/hausdorff_search.hpp"
#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/search/taut_path.hpp"
#include "bubblecover/search/trajectory_along.hpp"
#include "guided_support.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

template <int Dim>
CoverBuilder<Dim> run_guided(const Map<Dim>& map, const Query<Dim>& query,
                             const CoverSettings& settings = {}) {
  return test::guided_cover(*make_exact_field(map), query, settings);
}

// A cube of side 2, halved by a wall with one square door.
template <int Dim>
Map<Dim> two_rooms(double door, Random& random) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, -1), Point<Dim>::filled(Dim, 1)};
  const Point<Dim> middle = 0.6 * random.point_in(map.bounds);
  for (int axis = 1; axis < Dim; ++axis) {
    for (const double side : {-1.0, 1.0}) {
      Block<Dim> wall{{}, Point<Dim>::filled(Dim, 2)};
      wall.half_size[0] = 0.1;
      wall.center[axis] = middle[axis] + side * (2 + door / 2);
      map.blocks.push_back(wall);
    }
  }
  return map;
}

template <int Dim>
void expect_status_at_door(double door, int trials, PlanStatus expected) {
  Random random(1);
  for (int trial = 0; trial < trials; ++trial) {
    const Map<Dim> map = two_rooms<Dim>(door, random);
    Query<Dim> query{0.8 * random.point_in(map.bounds), 0.8 * random.point_in(map.bounds)};
    query.start[0] = -0.6;
    query.goal[0] = 0.6;
    const CoverBuilder<Dim> builder = run_guided(map, query, {.min_radius = 0.04, .budget = {}});
    ASSERT_EQ(builder.status(), expected) << trial;
    ASSERT_EQ(HausdorffSearch<Dim>().shortest_path(builder.cover(), query).has_value(),
              expected == PlanStatus::connected);
  }
}

TEST(Guided, FindsEveryDoorThatClearsTheRobotByOneAndAHalfMinRadii) {
  expect_status_at_door<2>(2 * (0.1 + 1.501 * 0.04), 300, PlanStatus::connected);
  expect_status_at_door<3>(2 * (0.1 + 1.501 * 0.04), 10, PlanStatus::connected);
}

TEST(Guided, ReportsNoPathThroughADoorNarrowerThanTheRobot) {
  expect_status_at_door<2>(0.199, 20, PlanStatus::no_path);
  expect_status_at_door<3>(0.199, 1, PlanStatus::no_path);
}

Map<2> disc() {
  Map<2> map;
  map.bounds = {{-4, -4}, {4, 4}};
  map.balls = {{{0, 0}, 1}};
  return map;
}

TEST(Guided, PathAroundADiscIsNearlyShortestAndImprovesWithABudget) {
  const Query<2> query{{-3, 0}, {3, 0}};
  const double shortest = 2 * std::sqrt(9 - 1.1 * 1.1) + 2 * 1.1 * std::asin(1.1 / 3);
  CoverBuilder<2> first = run_guided(disc(), query);
  const double length = first.path().cost;
  EXPECT_GE(length, shortest);
  EXPECT_LT(length, 1.015 * shortest);
  EXPECT_LT(first.field_queries(), 60);

  CoverSettings settings;
  settings.budget.stop = Stop::budget;
  EXPECT_LT(run_guided(disc(), query, settings).path().cost, length);

  settings.budget.max_queries = 5000;
  CoverBuilder<2> other;
  const auto field = make_exact_field(disc());
  Random random(1);
  ASSERT_TRUE(other.begin(*field, query, settings));
  grow_ebg(other, {}, random);
  const BubblePath chain = HausdorffSearch<2>().shortest_path(other.cover(), query).value();
  EXPECT_LT(pull_taut_through_cover<2>(other.cover(), chain.bubbles, query).cost,
            pull_taut<2>(other.cover(), chain.bubbles, query).cost);
}

template <int Dim>
Map<Dim> scattered_balls(Random& random) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, -3), Point<Dim>::filled(Dim, 3)};
  for (int i = 0; i < 12; ++i) map.balls.push_back({random.point_in(map.bounds), 0.25 * Dim});
  return map;
}

TEST(Guided, SpendingTheBudgetNeverLengthensThePathAndCanFindABetterRoute) {
  Random random(3);
  CoverSettings short_run;
  short_run.budget.max_queries = 2000;
  CoverSettings settings = short_run;
  settings.budget.stop = Stop::budget;
  double min_ratio = 1;
  for (int trial = 0; trial < 200; ++trial) {
    Map<2> map = disc();
    for (int i = 0; i < 5; ++i)
      map.blocks.push_back({random.point_in(map.bounds), {2, 0.05}, random.uniform(0, 3)});
    const Query<2> query{random.point_in(map.bounds), random.point_in(map.bounds)};
    const CoverBuilder<2> first = run_guided(map, query, short_run);
    if (first.status() != PlanStatus::connected) continue;
    const double ratio = run_guided(map, query, settings).path().cost / first.path().cost;
    EXPECT_LE(ratio, 1);
    min_ratio = std::min(min_ratio, ratio);
  }
  // Refinement alone gains a few per cent at most.
  EXPECT_LT(min_ratio, 0.9);
}

template <int Dim>
std::vector<double> radii_of_many_covers() {
  Random random(4);
  std::vector<double> radii;
  for (int trial = 0; trial < 50; ++trial) {
    const Map<Dim> map = scattered_balls<Dim>(random);
    const auto builder =
        run_guided(map, {random.point_in(map.bounds), random.point_in(map.bounds)});
    radii.insert(radii.end(), builder.cover().radii.begin(), builder.cover().radii.end());
  }
  return radii;
}

TEST(Guided, GivesTheSameBitsOnEveryInstructionSet) {
  test::expect_same_on_every_target(radii_of_many_covers<2>);
  test::expect_same_on_every_target(radii_of_many_covers<3>);
}

template <int Dim>
void expect_taut_paths_agree_with_the_solver() {
  Random random(2);
  int certified = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Map<Dim> map = scattered_balls<Dim>(random);
    const Query<Dim> query{random.point_in(map.bounds), random.point_in(map.bounds)};
    CoverBuilder<Dim> builder = run_guided(map, query);
    if (builder.status() != PlanStatus::connected) continue;
    test::expect_safe_chain(map, builder);
    const BubblePath& path = builder.path();
    const Corridor corridor = make_corridor(builder.cover(), path, query, 1);
    const TrajectorySolution solved = optimize_trajectory(corridor, {});
    EXPECT_LE(path.least_length, solved.cost * (1 + 1e-9));
    EXPECT_GE(path.cost, solved.lower_bound * (1 - 1e-9));
    const auto quick = trajectory_along(builder.cover(), path, query, {.taut_tolerance = 1e-6});
    certified += static_cast<int>(quick.lower_bound == std::min(path.least_length, quick.cost));
    EXPECT_NEAR(quick.cost, solved.cost, 2e-6 * solved.cost);
    for (int step = 0; step <= 100; ++step) {
      const Point<Dim> point(
          evaluate(quick.trajectory.value(), step / 100.0 * duration(quick.trajectory.value())));
      ASSERT_GE(test::brute_force_distance(map, point), 0.1);
    }
  }
  EXPECT_GT(certified, 30);
}

TEST(TautPath, LowerBoundHoldsAndCertifiedPathsMatchTheSolver) {
  expect_taut_paths_agree_with_the_solver<2>();
  expect_taut_paths_agree_with_the_solver<3>();
}

}  // namespace
}  // namespace bubblecover
