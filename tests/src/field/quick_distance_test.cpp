#include <gtest/gtest.h>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/plan/plan.hpp"
#include "support/brute_force.hpp"

namespace bubblecover {
namespace {

// A box of 4 x 2 x 2 m, halved by a wall of small triangles. Its one hole is 0.3 m square.
Map<3> finely_meshed_wall(const Point<3>& origin) {
  constexpr int squares = 40;
  Map<3> map;
  map.bounds = {origin, origin + Point<3>{4, 2, 2}};
  const auto at = [&](int y, int z) { return origin + Point<3>{2, 0.05 * y, 0.05 * z}; };
  for (int y = 0; y < squares; ++y) {
    for (int z = 0; z < squares; ++z) {
      if (y >= 7 && y < 13 && z >= 20 && z < 26) continue;
      map.facets.push_back({at(y, z), at(y + 1, z), at(y + 1, z + 1)});
      map.facets.push_back({at(y, z), at(y + 1, z + 1), at(y, z + 1)});
    }
  }
  return map;
}

void expect_close_lower_bounds(const Map<3>& map) {
  const auto field = make_exact_field(map);
  Random random(1);
  int understated = 0;
  for (int i = 0; i < 400; ++i) {
    const Point<3> point = random.point_in(map.bounds.inflated({0.05, 0.05, 0.05}));
    const double truth = test::brute_force_distance(map, point);
    const double margin = random.uniform(0, 0.3);
    Point<3> gradient;
    const double quick = field->quick_distance(point, margin, &gradient);
    ASSERT_EQ(quick, field->quick_distance(point, margin, nullptr));
    ASSERT_LE(quick, truth + 1e-9);
    ASSERT_GE(quick, 0.7 * truth - 1e-9);
    ASSERT_TRUE(quick > margin || quick == field->distance(point));
    ASSERT_EQ(field->has_clearance(point, margin), truth > margin);
    understated += quick < truth - 1e-6 ? 1 : 0;
  }
  EXPECT_GT(understated, 100);
}

TEST(QuickDistance, IsACloseLowerBoundAndExactUpToTheMargin) {
  expect_close_lower_bounds(finely_meshed_wall({}));
  expect_close_lower_bounds(finely_meshed_wall({5e5, 5e6, 100}));
}

TEST(QuickDistance, BoundsACloudAmongSolids) {
  Map<3> map;
  map.bounds = {{0, 0, 0}, {3, 3, 3}};
  map.balls.push_back({{1, 2, 2}, 0.5});
  Random random(2);
  for (int i = 0; i < 3000; ++i) map.points.push_back(random.point_in<3>({{1, 1, 0}, {2, 2, 0.5}}));
  expect_close_lower_bounds(map);
}

TEST(QuickDistance, ClosesNoPassageAndKeepsEveryBubbleSafe) {
  const Map<3> map = finely_meshed_wall({});
  const auto field = make_exact_field(map);
  const Query<3> query{{0.5, 1.5, 0.5}, {3.5, 1.5, 0.5}};
  // The hole leaves 1.55 times `min_radius`.
  const Plan<3> found = plan(*field, query, {.cover = {0.119, 0.02, {}}});
  ASSERT_TRUE(found.trajectory);
  for (const std::uint32_t number : found.path.bubbles) {
    const auto [center, radius] = found.cover[number];
    EXPECT_GE(test::brute_force_distance(map, center), radius + 0.119);
  }
}

}  // namespace
}  // namespace bubblecover
