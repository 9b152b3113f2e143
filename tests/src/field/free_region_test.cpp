#include "bubblecover/field/free_region.hpp"

#include <gtest/gtest.h>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/reachability/blocked.hpp"

namespace bubblecover {
namespace {

// A cube from 0 to `side`, with a wall that begins at 60% of x. The wall has a slot from y = `at`.
template <int Dim>
std::shared_ptr<const Field<Dim>> walled_cube(double side, double thickness, double at,
                                              double width) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, 0), Point<Dim>::filled(Dim, side)};
  for (const auto& [low, high] : {std::pair(-1.0, at), std::pair(at + width, side + 1)}) {
    Block<Dim> block{Point<Dim>::filled(Dim, side / 2), Point<Dim>::filled(Dim, side)};
    block.center[0] = 0.6 * side + thickness / 2;
    block.half_size[0] = thickness / 2;
    block.center[1] = (low + high) / 2;
    block.half_size[1] = (high - low) / 2;
    map.blocks.push_back(block);
  }
  return make_exact_field(map);
}

template <int Dim>
double share_beyond(const FreeRegion<Dim>& region, double x) {
  Random random(1);
  const std::vector<Point<Dim>> points = region.sample_points(random, 0.01, 1000);
  EXPECT_EQ(points.size(), 1000);
  return std::ranges::count_if(points, [x](const Point<Dim>& each) { return each[0] > x; }) / 1e3;
}

TEST(RefinedRegion, PassesADoorIfAndOnlyIfItIsWiderThanTheRobot) {
  Random random(2);
  for (const double spare : {0.1, 0.01, 1e-3, 1e-4, -1e-4, -0.01}) {
    for (const double thickness : {0.001, 0.3}) {
      const auto field = walled_cube<2>(10, thickness, random.uniform(1, 9), 0.2 + spare);
      const FreeRegion<2> region(*field, 0.1, 0.15);
      EXPECT_NEAR(share_beyond(region, 6), spare > 0 ? 0.39 : 0, 0.05) << spare << ' ' << thickness;
      EXPECT_NEAR(region.share(), spare > 0 ? 1 : 0.61, 0.03);
    }
  }
}

TEST(RefinedRegion, PassesANarrowSlotIn3D) {
  for (const double spare : {0.02, -0.02}) {
    const auto field = walled_cube<3>(2, 0.05, 0.77, 0.2 + spare);
    EXPECT_EQ(share_beyond(FreeRegion<3>(*field, 0.1, 0.11), 1.25) > 0.25, spare > 0);
  }
}

TEST(RefinedRegion, FollowsATunnelFarNarrowerThanACell) {
  const auto field = walled_cube<2>(200, 40, 77.3, 0.25);
  const FreeRegion<2> region(*field, 0.1, 4);
  EXPECT_NEAR(share_beyond(region, 160), 0.25, 0.05);
}

TEST(RefinedRegion, DrawsFromADeadEndThatHoldsNoCell) {
  // The wall reaches the end of the map, so the slot is a dead end with 1/7 of the free space.
  const auto field = walled_cube<2>(10, 5, 4.5, 2.5);
  const FreeRegion<2> region(*field, 0.01, 2.4);
  EXPECT_NEAR(share_beyond(region, 6), 1.0 / 7, 0.04);
}

TEST(RefinedRegion, IsThePartAtTheFreePoint) {
  const auto field = walled_cube<2>(10, 0.3, 5, 0.19);
  // The robot does not fit at the point itself.
  const FreeRegion<2> region(*field, 0.1, 0.15, {}, Point<2>{9.99, 2});
  EXPECT_EQ(share_beyond(region, 6), 1);
  EXPECT_NEAR(region.share(), 0.38, 0.03);
}

TEST(RefinedRegion, GivesTheSamePointsSinglyAndInBatches) {
  const auto field = walled_cube<2>(10, 0.3, 5, 1);
  const FreeRegion<2> region(*field, 0.1, 0.05);
  Random batched(3);
  Random single(3);
  for (const Point<2>& point : region.sample_points(batched, 0.5, 50))
    EXPECT_EQ(distance(point, region.sample(single, 0.5).value_or(Point<2>{})), 0);
}

TEST(Blocked, AgreesWithTheDistanceOfALineFromADisc) {
  Map<2> map;
  map.bounds = {{-9, -9}, {9, 9}};
  map.balls = {{{0, 0}, 1}};
  Random random(4);
  std::vector<Query<2>> queries(500);
  for (Query<2>& query : queries) query = {{-5, random.uniform(-3, 3)}, {5, random.uniform(-3, 3)}};
  const std::vector<bool> blocked = are_blocked<2>(*make_exact_field(map), queries, 0.2);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const auto& [a, b] = queries[i];
    EXPECT_EQ(blocked[i], std::abs(a[0] * b[1] - a[1] * b[0]) / distance(a, b) < 1.2);
  }
}

TEST(Blocked, SeesAWallOfNoThicknessForAPointRobot) {
  Map<2> map;
  map.bounds = {{-9, -9}, {9, 9}};
  map.facets = {{{{0.1, -1}, {0.3, 1}}}};
  const std::vector<Query<2>> queries{{{-2, 0}, {3, 0.1}}, {{-2, 2}, {3, 2}}};
  EXPECT_EQ(are_blocked<2>(*make_exact_field(map), queries, 0), (std::vector{true, false}));
}

}  // namespace
}  // namespace bubblecover
