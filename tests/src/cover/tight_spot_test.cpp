#include "bubblecover/field/free_region.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/plan/plan.hpp"
#include "guided_support.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

using test::Gradient;

constexpr double robot_radius = CoverSettings().robot_radius;

template <int Dim>
void expect_solved_both_ways(const Map<Dim>& map, const Query<Dim>& query) {
  for (const Gradient gradient : {Gradient::exact, Gradient::none}) {
    const test::WatchedField<Dim> field(map, gradient);
    for (const Query<Dim>& way : {query, Query<Dim>{query.goal, query.start}}) {
      const auto builder = test::guided_cover(field, way);
      ASSERT_EQ(builder.status(), PlanStatus::connected);
      test::expect_safe_chain(map, builder);
    }
  }
}

TEST(TightSpot, AStartBesideTheWallOfAnEmptyRoomGoesStraight) {
  Map<2> map;
  map.bounds = {{0, 0}, {4, 3}};
  const Query<2> query{{0.103, 1}, {2, 2}};
  const Plan<2> result = plan(*make_exact_field(map), query);
  ASSERT_TRUE(result.trajectory);
  EXPECT_NEAR(result.cost, distance(query.start, query.goal), 1e-12);
}

// The start touches one to `Dim` sides of the room, and a ball blocks the straight line.
template <int Dim>
void expect_walls_and_corners_are_left() {
  Random random(1);
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, 0), Point<Dim>::filled(Dim, 4)};
  map.balls = {{Point<Dim>::filled(Dim, 2), 1}};
  for (int trial = 0; trial < 30; ++trial) {
    Query<Dim> query{Point<Dim>::filled(Dim, 0.7), Point<Dim>::filled(Dim, 3.5)};
    for (int axis = 0; axis <= trial % Dim; ++axis)
      query.start[axis] = robot_radius + random.uniform(0.001, 0.005);
    expect_solved_both_ways(map, query);
  }
}

TEST(TightSpot, WallsAndCornersAreLeft) {
  expect_walls_and_corners_are_left<2>();
  expect_walls_and_corners_are_left<3>();
}

// Two blocks at any angle, with the start between them and the goal behind one.
template <int Dim>
void expect_slots_are_left() {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const double yaw = random.uniform(0, 3);
    const Point<Dim> normal{-std::sin(yaw), std::cos(yaw)};
    const double spare = random.uniform(0.001, 0.005);
    Map<Dim> map;
    map.bounds = {Point<Dim>::filled(Dim, -2), Point<Dim>::filled(Dim, 2)};
    for (const double side : {-1.0, 1.0}) {
      map.blocks.push_back(
          {side * (0.3 + robot_radius + spare) * normal, Point<Dim>::filled(Dim, 0.3), yaw});
    }
    expect_solved_both_ways(map, {{}, 1.5 * normal});
  }
}

TEST(TightSpot, SlotsAreLeft) {
  expect_slots_are_left<2>();
  expect_slots_are_left<3>();
}

TEST(TightSpot, IfOneEndOfASlotLeadsNowhereTheOtherIsTaken) {
  // The slot runs along x. Its end towards the goal opens into a closed cell.
  Map<2> map;
  map.bounds = {{-2, -2}, {3, 2}};
  map.blocks = {{{0, 0.403}, {0.3, 0.3}},
                {{0, -0.403}, {0.3, 0.3}},
                {{0.8, 0.65}, {0.6, 0.05}},
                {{0.8, -0.65}, {0.6, 0.05}},
                {{1.35, 0}, {0.05, 0.7}}};
  expect_solved_both_ways<2>(map, {{0.1, 0}, {2.5, 0}});
}

TEST(TightSpot, AClosedPocketHasNoPath) {
  Map<2> map;
  map.bounds = {{0, 0}, {3, 0.206}};
  map.blocks = {{{0.5, 0}, {0.1, 1}}};
  const auto builder = test::guided_cover<2>(*make_exact_field(map), {{0.2, 0.103}, {2, 0.103}});
  EXPECT_EQ(builder.status(), PlanStatus::no_path);
}

using TightSpotOnPublicMaps = test::WithPublicMaps;

TEST_F(TightSpotOnPublicMaps, StartsWithOneToFiveMillimetresToSpareInRoom1451AreSolved) {
  const auto map = std::get<Map<2>>(read_map(data_file("house_expo/room_1451.json")).map);
  const auto field = make_exact_field(map);
  const FreeRegion<2> region(*field, robot_radius, 0.04);
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    // Moving straight towards the nearest wall keeps the start in the same free region.
    Query<2> query = region.sample_query(random, 0.15, 0).value();
    Point<2> gradient;
    const double clearance = field->distance_and_gradient(query.start, gradient);
    const double wanted = robot_radius + random.uniform(0.001, 0.005);
    query.start = query.start - ((clearance - wanted) / norm(gradient)) * gradient;
    ASSERT_NEAR(test::brute_force_distance(map, query.start), wanted, 1e-6);
    expect_solved_both_ways(map, query);
    EXPECT_TRUE(plan(*field, query).trajectory) << trial;
  }
}

}  // namespace
}  // namespace bubblecover
