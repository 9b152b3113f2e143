#include "bubblecover/cover/reusable_cover.hpp"

#include <gtest/gtest.h>

#include "bubblecover/cover/ebg.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/search/trajectory_along.hpp"
#include "fields.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

const CoverSettings point_robot{.robot_radius = 0, .min_radius = 0.02, .budget = {}};

template <int Dim>
CoverBuilder<Dim> ask(const ReusableCover<Dim>& shared, const Field<Dim>& field,
                      const Query<Dim>& query, const CoverSettings& settings,
                      const GuidedOptions& options = {}) {
  CoverBuilder<Dim> builder;
  if (builder.begin(field, query, settings)) shared.answer(builder, options);
  return builder;
}

// The bubbles are safe and join the start to the goal, and each segment lies in its bubble.
template <int Dim>
void expect_a_safe_path(const CoverBuilder<Dim>& builder) {
  ASSERT_EQ(builder.status(), PlanStatus::connected);
  const Cover<Dim>& cover = builder.cover();
  const BubblePath& path = builder.path();
  const auto holds = [&](std::uint32_t number, const Point<Dim>& point) {
    return distance(cover[number].center, point) <= cover.radii[number];
  };
  EXPECT_TRUE(holds(path.bubbles.front(), builder.query().start));
  EXPECT_TRUE(holds(path.bubbles.back(), builder.query().goal));
  const std::size_t axes = cover.dimension();
  for (std::size_t i = 0; i < path.bubbles.size(); ++i) {
    const Bubble<Dim> bubble = cover[path.bubbles[i]];
    EXPECT_LE(bubble.radius, builder.field().distance(bubble.center) - builder.robot_radius());
    EXPECT_TRUE(i == 0 || overlap(cover[path.bubbles[i - 1]], bubble));
    for (std::size_t end = i; end <= i + 1 && !path.polyline.empty(); ++end) {
      EXPECT_TRUE(
          holds(path.bubbles[i], Point<Dim>(std::span(path.polyline).subspan(end * axes, axes))));
    }
  }
}

// Rectangles of random sizes, each in a cell of its own, so that the gaps are 0.2 or wider.
Map<2> city(Random& random, const Point<2>& origin = {0, 0}) {
  Map<2> map;
  map.bounds = {origin, origin + Point<2>{20, 20}};
  for (int row = 0; row < 5; ++row) {
    for (int column = 0; column < 5; ++column) {
      map.blocks.push_back({origin + Point<2>{2.0 + 4 * column, 2.0 + 4 * row},
                            {random.uniform(0.05, 1.8), random.uniform(0.05, 1.8)}});
    }
  }
  return map;
}

bool crosses(const Block<2>& block, const Point<2>& from, const Point<2>& to) {
  double enters = 0;
  double leaves = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const double half = block.half_size[axis] - 1e-7;
    const double low = (block.center[axis] - half - from[axis]) / (to[axis] - from[axis]);
    const double high = (block.center[axis] + half - from[axis]) / (to[axis] - from[axis]);
    enters = std::max(enters, std::min(low, high));
    leaves = std::min(leaves, std::max(low, high));
  }
  return enters < leaves;
}

// By Dijkstra's algorithm on the visibility graph of the rectangles' corners.
double shortest_length(const Map<2>& map, const Query<2>& query) {
  std::vector<std::pair<double, Point<2>>> open{{0, query.start}, {1e9, query.goal}};
  for (const Block<2>& block : map.blocks) {
    const Box<2> box{block.center - block.half_size, block.center + block.half_size};
    for (int corner = 0; corner < 4; ++corner) open.emplace_back(1e9, box.corner(corner));
  }
  while (true) {
    const auto least = std::ranges::min_element(open, {}, &std::pair<double, Point<2>>::first);
    const double so_far = least->first;
    const Point<2> from = least->second;
    if (from == query.goal) return so_far;
    open.erase(least);
    for (auto& next : open) {
      const auto hides = [&](const Block<2>& block) { return crosses(block, from, next.second); };
      const double length = so_far + distance(from, next.second);
      if (length < next.first && std::ranges::none_of(map.blocks, hides)) next.first = length;
    }
  }
}

template <int Dim>
Query<Dim> free_query(const Field<Dim>& field, double clearance, Random& random) {
  while (true) {
    const Query<Dim> query{random.point_in(field.bounds()), random.point_in(field.bounds())};
    if (std::min(field.distance(query.start), field.distance(query.goal)) > clearance) return query;
  }
}

void expect_near_optimal_routes(const Map<2>& map, const Field<2>& field, Random& random) {
  const ReusableCover<2> shared(field, point_robot);
  EXPECT_EQ(shared.warning(), "");
  for (int trial = 0; trial < 100; ++trial) {
    const Query<2> query = free_query(field, 0.01, random);
    const CoverBuilder<2> builder = ask(shared, field, query, point_robot);
    expect_a_safe_path(builder);
    const double optimum = shortest_length(map, query);
    EXPECT_GE(builder.path().cost, optimum * (1 - 1e-6));
    EXPECT_LE(builder.path().cost, optimum * 1.03) << trial;
  }
}

TEST(ReusableCover, RoutesAreWithinThreePercentOfTheVisibilityGraphs) {
  Random random(1);
  for (const Point<2>& origin : {Point<2>{0, 0}, Point<2>{5e5, 5e6}}) {
    const Map<2> map = city(random, origin);
    expect_near_optimal_routes(map, *make_exact_field(map), random);
  }
}

TEST(ReusableCover, NeedsNeitherAGradientNorAnExactField) {
  Random random(2);
  const Map<2> map = city(random);
  const auto exact = make_exact_field(map);
  for (const double error : {0.0, 0.1}) {
    const test::FunctionField<2> field(map.bounds, [&](const Point<2>& point) {
      return exact->distance(point) * (1 - error * (1 + std::sin(point[0] + 2 * point[1])));
    });
    expect_near_optimal_routes(map, field, random);
  }
}

TEST(ReusableCover, MostAnswersNeedNoQueryAndTheirBoundHolds) {
  Random random(3);
  const auto field = make_exact_field(city(random));
  const ReusableCover<2> shared(*field, {});
  int without_queries = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Query<2> query = free_query(*field, 0.11, random);
    const CoverBuilder<2> builder = ask(shared, *field, query, {}, {.min_gain = 1});
    expect_a_safe_path(builder);
    without_queries += static_cast<int>(builder.field_queries() == 2);
    const BubblePath& path = builder.path();
    const auto solved = optimize_trajectory(make_corridor(builder.cover(), path, query, 1), {});
    EXPECT_LE(path.least_length, solved.cost * (1 + 1e-9));
    EXPECT_GE(path.cost, solved.lower_bound * (1 - 1e-9));
  }
  EXPECT_GE(without_queries, 90);
}

TEST(ReusableCover, ServesAStartWithATenthOfAMillimetreToSpare) {
  Random random(10);
  const Map<2> map = city(random);
  const auto field = make_exact_field(map);
  const ReusableCover<2> shared(*field, point_robot);
  for (const Block<2>& block : map.blocks) {
    const Query<2> query{block.center + Point<2>{block.half_size[0] + 1e-4, 0}, {0.1, 0.1}};
    const CoverBuilder<2> builder = ask(shared, *field, query, point_robot);
    expect_a_safe_path(builder);
    EXPECT_LE(builder.path().cost, 1.03 * shortest_length(map, query));
  }
}

// A wall with a door in it, and a wide way round at its far end.
template <int Dim>
void expect_the_door_to_be_taken(double length, int trials) {
  const CoverSettings settings{.robot_radius = 0.1, .min_radius = 0.04, .budget = {}};
  const double door = 2 * (settings.robot_radius + 2.05 * settings.min_radius);
  Random random(4);
  for (int trial = 0; trial < trials; ++trial) {
    Map<Dim> map;
    map.bounds = {Point<Dim>::filled(Dim, -1), Point<Dim>::filled(Dim, 1)};
    Point<Dim> middle = 0.5 * random.point_in(map.bounds);
    middle[0] = 0;
    map.bounds.min[0] = -length;
    map.bounds.max[0] = length;
    map.bounds.max[1] = 2 * length;
    for (int axis = 1; axis < Dim; ++axis) {
      for (const double side : {-1.0, 1.0}) {
        Block<Dim> wall{{}, Point<Dim>::filled(Dim, 0.7 * length)};
        wall.half_size[0] = 0.01;
        wall.center[axis] = middle[axis] + side * (0.7 * length + door / 2);
        map.blocks.push_back(wall);
      }
    }
    const auto field = make_exact_field(map);
    Query<Dim> query{middle, middle};
    query.start[0] = -0.8;
    query.goal[0] = 0.8;
    query.start[1] = query.goal[1] = middle[1] + 0.6;
    const auto builder = ask(ReusableCover<Dim>(*field, settings), *field, query, settings);
    expect_a_safe_path(builder);
    EXPECT_LT(builder.path().cost, 2.1) << trial;
  }
}

TEST(ReusableCover, TakesADoorThatClearsTheRobotByTwoMinRadii) {
  expect_the_door_to_be_taken<2>(3, 20);
  expect_the_door_to_be_taken<2>(40, 10);
  expect_the_door_to_be_taken<3>(2, 3);
}

// Unit balls in a cube of side 6.
template <int Dim>
test::FunctionField<Dim> among_balls(int dimension, int count, Random& random) {
  const Box<Dim> bounds{Point<Dim>::filled(dimension, -3), Point<Dim>::filled(dimension, 3)};
  std::vector<Point<Dim>> centers;
  while (std::ssize(centers) < count) centers.push_back(random.point_in(bounds));
  return {bounds, [centers](const Point<Dim>& point) {
            double least = 1e9;
            for (const Point<Dim>& center : centers)
              least = std::min(least, distance(point, center) - 1);
            return std::max(least, 0.0);
          }};
}

template <int Dim>
void expect_to_solve_what_guided_solves(int dimension, int balls, std::int64_t shared_queries) {
  Random random(5);
  const auto field = among_balls<Dim>(dimension, balls, random);
  CoverSettings settings;
  settings.budget.max_queries = shared_queries;
  const ReusableCover<Dim> shared(field, settings);
  settings.budget.max_queries = 5000;
  std::array<double, 2> lengths{};
  for (int trial = 0; trial < 50; ++trial) {
    const Query<Dim> query = free_query(field, 0.101, random);
    CoverBuilder<Dim> alone;
    ASSERT_TRUE(alone.begin(field, query, settings));
    grow_guided(alone, {});
    if (alone.status() != PlanStatus::connected) continue;
    const CoverBuilder<Dim> builder = ask(shared, field, query, settings);
    expect_a_safe_path(builder);
    lengths[0] += alone.path().cost;
    lengths[1] += builder.path().cost;
  }
  EXPECT_LT(lengths[1], 1.03 * lengths[0]) << dimension << "D, " << shared_queries << " queries";
}

TEST(ReusableCover, SolvesWhatTheGuidedSamplerSolvesInAnyDimension) {
  for (const std::int64_t shared_queries : {2, 300, 40'000}) {
    expect_to_solve_what_guided_solves<any_dimension>(1, 1, shared_queries);
    expect_to_solve_what_guided_solves<2>(2, 7, shared_queries);
    expect_to_solve_what_guided_solves<3>(3, 20, shared_queries);
    expect_to_solve_what_guided_solves<any_dimension>(5, 20, shared_queries);
  }
}

TEST(ReusableCover, KeepsToItsLimitAndSaysWhatThatCost) {
  Random random(6);
  const auto exact = make_exact_field(city(random));
  std::int64_t queries = 0;
  const test::FunctionField<2> field(exact->bounds(), [&](const Point<2>& point) {
    ++queries;
    return exact->distance(point);
  });
  for (const std::int64_t limit : {2, 9, 100, 1001, 5000}) {
    CoverSettings settings;
    settings.budget.max_queries = limit;
    queries = 0;
    const ReusableCover<2> shared(field, settings);
    EXPECT_LE(queries, limit);
    EXPECT_NE(shared.warning().find(limit < 100 ? "shared cover" : "less than"), std::string::npos);
  }
}

TEST(ReusableCover, AnAnswerKeepsToItsBudgetAndSpendingItShortensThePath) {
  Random random(7);
  const auto field = make_exact_field(city(random));
  const ReusableCover<2> shared(*field, {});
  const Query<2> query{{0.15, 2.5}, {19.85, 17}};
  CoverSettings settings;
  const double first = ask(shared, *field, query, settings, {.min_gain = 1}).path().cost;
  settings.budget.stop = Stop::budget;
  for (const std::int64_t limit : {3, 10, 1000}) {
    settings.budget.max_bubbles = limit;
    const CoverBuilder<2> builder = ask(shared, *field, query, settings);
    EXPECT_LE(builder.cover().size(), limit);
    EXPECT_EQ(builder.status(), limit > 10 ? PlanStatus::connected : PlanStatus::budget_exhausted);
  }
  EXPECT_LT(ask(shared, *field, query, settings).path().cost, first);
}

TEST(ReusableCover, TakesTheBubblesOfAnotherSamplerOrNone) {
  Random random(8);
  const auto field = make_exact_field(city(random));
  CoverBuilder<2> grown;
  CoverSettings settings;
  settings.budget.stop = Stop::budget;
  ASSERT_TRUE(grown.begin(*field, free_query(*field, 0.5, random), settings));
  grow_ebg(grown, {}, random);
  const ReusableCover<2> shared(grown.cover());
  const ReusableCover<2> empty(Cover<2>{});
  for (int trial = 0; trial < 30; ++trial) {
    const Query<2> query = free_query(*field, 0.2, random);
    expect_a_safe_path(ask(shared, *field, query, {}));
    ASSERT_TRUE(grown.begin(*field, query, {}));
    grow_guided(grown, {});
    EXPECT_EQ(ask(empty, *field, query, {}).cover().radii, grown.cover().radii);
  }
}

TEST(ReusableCover, IsTheSameOnEveryInstructionSet) {
  test::expect_same_on_every_target([] {
    Random random(9);
    const auto field = make_exact_field(city(random));
    const ReusableCover<2> shared(*field, {});
    std::vector<double> values{static_cast<double>(shared.bytes())};
    for (int trial = 0; trial < 20; ++trial)
      values.push_back(ask(shared, *field, free_query(*field, 0.11, random), {}).path().cost);
    return values;
  });
}

}  // namespace
}  // namespace bubblecover
