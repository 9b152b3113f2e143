#include <gtest/gtest.h>

#include "bubblecover/cover/brm.hpp"
#include "bubblecover/cover/ebg.hpp"
#include "bubblecover/cover/guided.hpp"
#include "bubblecover/cover/rbg.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/free_region.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/map/query_table.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/search/detail/hausdorff_search.hpp"
#include "bubblecover/stages/ingest/readers.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

enum class Method { brm, rbg, ebg, guided };

std::ostream& operator<<(std::ostream& out, Method method) {
  return out << std::array{"Brm", "Rbg", "Ebg", "Guided"}.at(static_cast<std::size_t>(method));
}

template <int Dim>
CoverBuilder<Dim> grow(Method method, const Field<Dim>& field, const Query<Dim>& query,
                       const Budget& budget = {}, std::uint64_t seed = 1) {
  CoverBuilder<Dim> builder;
  Random random(seed);
  if (!builder.begin(field, query, {.budget = budget})) return builder;
  if (method == Method::brm) grow_brm(builder, random);
  if (method == Method::rbg) grow_rbg(builder, {}, random);
  if (method == Method::ebg) grow_ebg(builder, {}, random);
  if (method == Method::guided) grow_guided(builder, {});
  return builder;
}

Budget budget_of(std::optional<std::int64_t> Budget::*limit, std::int64_t amount) {
  Budget budget;
  budget.stop = Stop::budget;
  budget.*limit = amount;
  return budget;
}

template <int Dim>
bool has_path(const Cover<Dim>& cover, const Query<Dim>& query) {
  return HausdorffSearch<Dim>().shortest_path(cover, query).has_value();
}

template <int Dim>
Map<Dim> load(const std::filesystem::path& path) {
  return std::get<Map<Dim>>(read_map(path, with_all_readers()).map);
}

template <int Dim>
Map<Dim> scene(const std::string& name) {
  return load<Dim>(test::source_file("configs/scenes/" + name + ".json"));
}

Query<2> across_the_flat() { return {{1.3, 2.9}, {12.9, 7}}; }
Query<3> across_the_hotel_room() { return {{6.5, 1.2, 1.5}, {0.6, 3.65, 1}}; }

// A unit ball in a cube of side 6, which counts its queries.
template <int Dim>
class BallInACube : public Field<Dim> {
 public:
  explicit BallInACube(int dimension = Dim)
      : bounds_{Point<Dim>::filled(dimension, -3), Point<Dim>::filled(dimension, 3)} {}

  const Box<Dim>& bounds() const override { return bounds_; }
  double distance(const Point<Dim>& point) const override {
    ++queries_;
    return std::min(bounds_.depth(point), norm(point) - 1);
  }

  Query<Dim> diagonal() const { return {0.7 * bounds_.min, 0.7 * bounds_.max}; }
  std::int64_t queries() const { return queries_; }

 private:
  Box<Dim> bounds_;
  mutable std::int64_t queries_ = 0;
};

// Two rooms of 2 x 2 m, joined by a corridor 2 m long.
std::shared_ptr<const Field<2>> dumbbell(double width) {
  Map<2> map;
  map.bounds = {{-3, -1}, {3, 1}};
  map.blocks = {{{0, 1 + width / 2}, {1, 1}}, {{0, -1 - width / 2}, {1, 1}}};
  return make_exact_field(map);
}

Query<2> across_the_dumbbell() { return {{-2, 0.5}, {2, -0.5}}; }

class Samplers : public testing::TestWithParam<Method> {};

INSTANTIATE_TEST_SUITE_P(, Samplers,
                         testing::Values(Method::brm, Method::rbg, Method::ebg, Method::guided),
                         testing::PrintToStringParamName());

class PapersSamplers : public Samplers {};

INSTANTIATE_TEST_SUITE_P(, PapersSamplers, testing::Values(Method::brm, Method::rbg, Method::ebg),
                         testing::PrintToStringParamName());

template <int Dim, class Distance>
void expect_safe_and_maximal(const Cover<Dim>& cover, Distance true_distance) {
  const CoverSettings settings;
  EXPECT_GT(cover.size(), 100);
  for (std::size_t i = 0; i < cover.size(); ++i) {
    const double slack = true_distance(cover[i].center) - settings.robot_radius - cover.radii[i];
    ASSERT_GE(slack, 0);
    ASSERT_LT(slack, 1e-9);
    ASSERT_GT(cover.radii[i], settings.min_radius);
  }
}

template <int Dim>
void expect_safe_in(Method method, const Map<Dim>& map, const Query<Dim>& query) {
  const auto field = make_exact_field(map);
  for (const int seed : {1, 2, 3}) {
    expect_safe_and_maximal(
        grow(method, *field, query, budget_of(&Budget::max_queries, 5000), seed).cover(),
        [&](const Point<Dim>& center) { return test::brute_force_distance(map, center); });
  }
}

TEST_P(Samplers, BubblesNeverTouchAnObstacleIn2D) {
  expect_safe_in(GetParam(), scene<2>("flat"), across_the_flat());
  expect_safe_in(GetParam(), scene<2>("clutter"), {{0.5, 0.5}, {11.5, 8.5}});
}

TEST_P(Samplers, BubblesNeverTouchAnObstacleIn3D) {
  expect_safe_in(GetParam(), scene<3>("hotel_room"), across_the_hotel_room());
}

TEST_P(Samplers, BubblesNeverTouchAnObstacleInAnyDimension) {
  for (const int dimension : {4, 5}) {
    const BallInACube<any_dimension> field(dimension);
    const auto builder =
        grow(GetParam(), field, field.diagonal(), budget_of(&Budget::max_queries, 20'000));
    expect_safe_and_maximal(builder.cover(),
                            [&](const auto& center) { return field.distance(center); });
    EXPECT_TRUE(has_path(builder.cover(), field.diagonal()));
  }
}

TEST_P(Samplers, ADimensionGivenAtRunTimeGrowsTheSameCoverAsAFixedOne) {
  if (GetParam() == Method::guided) GTEST_SKIP() << "its quick pass is for fixed dimensions";
  const BallInACube<3> fixed;
  const BallInACube<any_dimension> any(3);
  const Budget budget = budget_of(&Budget::max_queries, 2000);
  EXPECT_EQ(grow(GetParam(), fixed, fixed.diagonal(), budget).cover().centers,
            grow(GetParam(), any, any.diagonal(), budget).cover().centers);
}

TEST_P(Samplers, TheCoverIsTheSameOnEveryInstructionSet) {
  const auto field = make_exact_field(scene<3>("hotel_room"));
  test::expect_same_on_every_target([&] {
    const auto builder =
        grow(GetParam(), *field, across_the_hotel_room(), budget_of(&Budget::max_bubbles, 1200));
    EXPECT_EQ(builder.cover().size(), 1200);
    return std::tuple(builder.cover().centers, builder.cover().radii, builder.field_queries());
  });
}

TEST_P(PapersSamplers, TheSeedAloneDecidesTheCover) {
  const BallInACube<2> field;
  const auto centers = [&](int seed) {
    return grow(GetParam(), field, field.diagonal(), {}, seed).cover().centers;
  };
  EXPECT_EQ(centers(1), centers(1));
  EXPECT_NE(centers(1), centers(2));
}

TEST_P(Samplers, EveryQueryIsCountedAndTheLimitIsMetExactly) {
  for (const int limit : {2, 3, 11, 101}) {
    const BallInACube<2> field;
    const auto builder =
        grow(GetParam(), field, field.diagonal(), budget_of(&Budget::max_queries, limit));
    EXPECT_EQ(field.queries(), limit);
    EXPECT_EQ(builder.field_queries(), limit);
  }
}

TEST_P(Samplers, LimitsOnIterationsAndBubblesAreMetExactly) {
  const BallInACube<2> field;
  const auto grow_within = [&](const Budget& budget) {
    return grow(GetParam(), field, field.diagonal(), budget);
  };
  for (const int limit : {2, 3, 30}) {
    EXPECT_EQ(grow_within(budget_of(&Budget::max_iterations, limit)).iterations(), limit);
    EXPECT_EQ(grow_within(budget_of(&Budget::max_bubbles, limit)).cover().size(), limit);
  }
}

TEST_P(Samplers, AZeroTimeLimitAllowsNoIteration) {
  const BallInACube<2> field;
  Budget budget;
  budget.max_seconds = 0;
  const auto builder = grow(GetParam(), field, field.diagonal(), budget);
  EXPECT_EQ(builder.iterations(), 0);
  EXPECT_EQ(builder.status(), PlanStatus::budget_exhausted);
}

TEST_P(PapersSamplers, GrowthStopsWithTheBubbleThatConnects) {
  const auto field = make_exact_field(scene<2>("flat"));
  for (int seed = 0; seed < 10; ++seed) {
    const auto builder = grow(GetParam(), *field, across_the_flat(), {}, seed);
    ASSERT_EQ(builder.status(), PlanStatus::connected);
    Cover<2> cover = builder.cover();
    EXPECT_TRUE(has_path(cover, across_the_flat()));
    cover.radii.pop_back();
    cover.centers.resize(2 * cover.size());
    EXPECT_FALSE(has_path(cover, across_the_flat()));
  }
}

TEST_P(Samplers, EndsThatOverlapCostTwoQueriesHoweverSmallTheirBubbles) {
  const BallInACube<2> field;
  const auto builder = grow<2>(GetParam(), field, {{1.105, 0}, {1.105, 0.005}});
  EXPECT_EQ(builder.status(), PlanStatus::connected);
  EXPECT_EQ(field.queries(), 2);
}

TEST_P(Samplers, ReportsWhetherTheStartOrTheGoalIsInCollision) {
  const BallInACube<2> field;
  EXPECT_EQ(grow<2>(GetParam(), field, {{1.05, 0}, {2, 2}}).status(),
            PlanStatus::start_in_collision);
  EXPECT_EQ(grow<2>(GetParam(), field, {{2, 2}, {4, 0}}).status(), PlanStatus::goal_in_collision);
}

TEST_P(Samplers, ACorridorNarrowerThanTheRobotIsNeverPassed) {
  const auto field = dumbbell(0.199);
  const auto builder =
      grow(GetParam(), *field, across_the_dumbbell(), budget_of(&Budget::max_queries, 5000));
  EXPECT_EQ(builder.status(),
            GetParam() >= Method::ebg ? PlanStatus::no_path : PlanStatus::budget_exhausted);
  EXPECT_FALSE(has_path(builder.cover(), across_the_dumbbell()));
}

TEST_P(Samplers, ACorridorTwiceAsWideAsTheRobotIsPassed) {
  EXPECT_EQ(grow(GetParam(), *dumbbell(0.4), across_the_dumbbell()).status(),
            PlanStatus::connected);
}

TEST(Rbg, EachNewCentreLiesOnTheBoundaryOfTheCover) {
  const BallInACube<2> field;
  const Cover<2> cover =
      grow(Method::rbg, field, field.diagonal(), budget_of(&Budget::max_bubbles, 100)).cover();
  ASSERT_EQ(cover.size(), 100);
  for (std::size_t i = 2; i < cover.size(); ++i) {
    double gap = HUGE_VAL;
    for (std::size_t j = 0; j < i; ++j) {
      if (j != 1) gap = std::min(gap, distance(cover[i].center, cover[j].center) - cover.radii[j]);
    }
    EXPECT_NEAR(gap, 0, 1e-12);
  }
}

TEST(Ebg, NoCentreIsDeeperInTheCoverThanOverlapAllows) {
  const BallInACube<2> field;
  for (const double share : {0.0, 0.1, 0.5}) {
    CoverBuilder<2> builder;
    Random random(1);
    ASSERT_TRUE(
        builder.begin(field, field.diagonal(), {.budget = budget_of(&Budget::max_bubbles, 80)}));
    grow_ebg(builder, {.directions = 8, .overlap = share}, random);
    const Cover<2>& cover = builder.cover();
    ASSERT_EQ(cover.size(), 80);
    double deepest = 0;
    for (std::size_t i = 2; i < cover.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double depth = cover.radii[j] - distance(cover[i].center, cover[j].center);
        if (j != 1) deepest = std::max(deepest, depth / cover.radii[i]);
      }
    }
    EXPECT_LE(deepest, share + 1e-9);
    EXPECT_GE(deepest, share / 2);
  }
}

TEST(Directions, AreUnitVectorsThatSumToNearlyZeroUnlessRandom) {
  Random random(1);
  for (const int dimension : {2, 3, 8}) {
    for (const Spread spread : {Spread::even, Spread::fixed, Spread::random}) {
      Directions<any_dimension> directions(dimension, 16, spread);
      const auto earlier = directions.next(random)[0];
      const auto set = directions.next(random);
      auto sum = Point<any_dimension>::filled(dimension, 0);
      for (const auto& direction : set) {
        EXPECT_NEAR(norm(direction), 1, 1e-12);
        sum = sum + direction;
      }
      EXPECT_EQ(set.size(), 16);
      EXPECT_EQ(set[0] == earlier, spread == Spread::fixed);
      EXPECT_EQ(norm(sum) < 0.3, spread != Spread::random);
    }
  }
}

template <int Dim>
void expect_solved(const Field<Dim>& field, const std::vector<Query<Dim>>& queries) {
  for (const auto& [method, share] : {std::pair(Method::ebg, 0.98), {Method::rbg, 0.95}}) {
    std::size_t solved = 0;
    for (std::size_t i = 0; i < queries.size(); ++i) {
      solved += has_path(grow(method, field, queries[i], {}, i).cover(), queries[i]) ? 1 : 0;
    }
    EXPECT_GE(static_cast<double>(solved) / static_cast<double>(queries.size()), share);
  }
}

template <int Dim>
void expect_random_pairs_solved(const Map<Dim>& map, int count) {
  const auto field = make_exact_field(map);
  const FreeRegion<Dim> region(*field, CoverSettings().robot_radius);
  Random random(1);
  std::vector<Query<Dim>> queries(count);
  for (Query<Dim>& query : queries) query = region.sample_query(random, 0.05, 0).value_or(query);
  expect_solved(*field, queries);
}

TEST(EbgAndRbg, SolveTheBundledScenes) {
  expect_random_pairs_solved(scene<2>("flat"), 100);
  expect_random_pairs_solved(scene<2>("clutter"), 50);
  expect_random_pairs_solved(scene<3>("hotel_room"), 50);
}

using EbgAndRbgOnPublicMaps = test::WithPublicMaps;

TEST_F(EbgAndRbgOnPublicMaps, SolveRoom1451) {
  std::vector<Query<2>> queries;
  for (const auto& row : parse_query_table(
           read_text(test::source_file("configs/paper/room_1451_queries.csv")), "queries", 2)) {
    queries.insert(queries.end(), 2, {Point<2>(row.query.start), Point<2>(row.query.goal)});
  }
  expect_solved(*make_exact_field(load<2>(data_file("house_expo/room_1451.json"))), queries);
}

#ifdef BUBBLECOVER_WITH_MATIO
TEST_F(EbgAndRbgOnPublicMaps, SolveTheGazeboRoom) {
  expect_random_pairs_solved(load<2>(data_file("gazebo_room/gazebo.mat")), 200);
}
#endif

TEST_F(EbgAndRbgOnPublicMaps, SolveTheScannedOffice) {
  expect_random_pairs_solved(load<3>(data_file("scenes_3d/office_chairs.ply")), 50);
}

}  // namespace
}  // namespace bubblecover
