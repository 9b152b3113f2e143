#include "bubblecover/cover/detail/tree_search.hpp"

#include <algorithm>
#include <cmath>

#include "guided_support.hpp"

namespace bubblecover {
namespace {

using test::Gradient;
using test::guided_cover;
using test::WatchedField;

// A hall of 8 x 6 x 3 m, halved at x = 4 by a thin wall with a door from floor to ceiling.
Map<3> hall_with_door(double door_y, double width) {
  Map<3> map;
  map.bounds = {{0, 0, 0}, {8, 6, 3}};
  map.blocks = {{{4, door_y - width / 2 - 3, 1.5}, {0.05, 3, 2}},
                {{4, door_y + width / 2 + 3, 1.5}, {0.05, 3, 2}}};
  return map;
}

Query<3> across_the_wall(Random& random) {
  return {random.point_in(Box<3>{{0.3, 0.3, 0.3}, {3.6, 5.7, 2.7}}),
          random.point_in(Box<3>{{4.4, 0.3, 0.3}, {7.7, 5.7, 2.7}})};
}

TEST(TreeSearch, FindsADoorWhateverTheGradientAndTheBatch) {
  Random random(1);
  for (const Gradient gradient : {Gradient::exact, Gradient::none, Gradient::wrong}) {
    for (const int batch : {1, 8}) {
      const WatchedField field(hall_with_door(random.uniform(1, 5), 0.8), gradient);
      CoverBuilder<3> builder;
      ASSERT_TRUE(builder.begin(field, across_the_wall(random), {}));
      detail::TreeSearch trees;
      trees.begin(builder, {{{0, builder.end_gradient(0)}, {1, builder.end_gradient(1)}}}, batch);
      std::vector<detail::Step> route;
      ASSERT_TRUE(trees.run(builder, 50'000, route));
      EXPECT_EQ(route.front().number, 0);
      EXPECT_EQ(route.back().number, 1);
      for (std::size_t i = 1; i < route.size(); ++i) {
        EXPECT_TRUE(
            overlap(builder.cover()[route[i - 1].number], builder.cover()[route[i].number]));
      }
      EXPECT_LE(field.largest_call(), batch);
    }
  }
}

TEST(TreeSearch, PathsThroughADoorAreSafeAndNearlyShortest) {
  Random random(2);
  std::vector<double> ratios;
  for (int trial = 0; trial < 100; ++trial) {
    const double door_y = random.uniform(1, 5);
    const Map<3> map = hall_with_door(door_y, 0.6);
    const Query<3> query = across_the_wall(random);
    const auto builder = guided_cover(WatchedField(map), query);
    test::expect_safe_chain(map, builder);
    EXPECT_LT(builder.field_queries(), 2000);
    // Every path crosses the wall's middle plane within 0.2 m of the door's centre.
    double least = HUGE_VAL;
    const auto& [start, goal] = query;
    for (int i = -100; i <= 100; ++i) {
      const double y = door_y + 0.002 * i;
      const double level =
          std::hypot(start[0] - 4, start[1] - y) + std::hypot(goal[0] - 4, goal[1] - y);
      least = std::min(least, std::hypot(level, goal[2] - start[2]));
    }
    ratios.push_back(builder.path().cost / least);
  }
  std::ranges::sort(ratios);
  EXPECT_GT(ratios.front(), 0.9999);
  EXPECT_LT(ratios[90], 1.07);
}

TEST(TreeSearch, AnEarlierQueryDoesNotChangeTheNext) {
  Random random(3);
  const WatchedField field(hall_with_door(0.5, 0.4));
  const Query<3> query = across_the_wall(random);
  const auto first = guided_cover(field, query);
  guided_cover(field, across_the_wall(random));
  EXPECT_EQ(guided_cover(field, query).cover().centers, first.cover().centers);
}

TEST(TreeSearch, AnEnclosedGoalIsProvedSoWithoutFillingTheStartsSide) {
  Map<3> map;
  map.bounds = {{0, 0, 0}, {30, 1, 1}};
  map.blocks = {{{29.5, 0.5, 0.5}, {0.05, 1, 1}}};
  const auto builder = guided_cover<3>(WatchedField(map), {{1, 0.5, 0.5}, {29.8, 0.5, 0.5}});
  EXPECT_EQ(builder.status(), PlanStatus::no_path);
  EXPECT_NE(builder.exhaustion_reason().find("the goal is enclosed"), std::string::npos);
}

}  // namespace
}  // namespace bubblecover
