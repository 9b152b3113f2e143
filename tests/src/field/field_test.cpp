#include <gtest/gtest.h>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/free_region.hpp"
#include "bubblecover/field/grid_field.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/table.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/metrics/clearance.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"
#include "support/gradient.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Box<Dim> cube(double low, double high) {
  return {Point<Dim>::filled(Dim, low), Point<Dim>::filled(Dim, high)};
}

template <int Dim>
Map<Dim> empty_map() {
  Map<Dim> map;
  map.bounds = cube<Dim>(-5, 5);
  return map;
}

enum class Kind { points, facets, blocks, balls, cylinders, tilted_blocks, ellipsoids };
constexpr std::array all_kinds{Kind::points,    Kind::facets,        Kind::blocks,    Kind::balls,
                               Kind::cylinders, Kind::tilted_blocks, Kind::ellipsoids};

template <int Dim>
void scatter(Map<Dim>& map, Kind kind, int count, Random& random) {
  const double size = 2 / std::pow(count, 1.0 / Dim);
  for (int i = 0; i < count; ++i) {
    const Point<Dim> at = random.point_in(map.bounds);
    const Point<Dim> sides = random.point_in(cube<Dim>(0, size));
    if (kind == Kind::points) map.points.push_back(at);
    if (kind == Kind::blocks) map.blocks.push_back({at, sides, random.uniform(-4, 4)});
    if (kind == Kind::balls) map.balls.push_back({at, sides[0]});
    if (kind == Kind::facets) {
      for (Point<Dim>& corner : map.facets.emplace_back()) {
        corner = at + 2 * size * random.direction<Dim>();
      }
    }
    if constexpr (Dim == 3) {
      if (kind == Kind::tilted_blocks)
        map.tilted_blocks.push_back({test::random_pose(at, random), sides});
      if (kind == Kind::ellipsoids)
        map.ellipsoids.push_back({test::random_pose(at, random), sides});
      if (kind != Kind::cylinders) continue;
      map.cylinders.push_back({at, random.direction<3>(), sides[0], sides[1]});
    }
  }
}

template <int Dim>
Map<Dim> mixed_map(int count, Random& random) {
  Map<Dim> map = empty_map<Dim>();
  for (const Kind kind : all_kinds) scatter(map, kind, count, random);
  return map;
}

template <int Dim>
void expect_brute_force(const Map<Dim>& map, Random& random) {
  const auto field = make_exact_field(map);
  int free = 0;
  for (int i = 0; i < 400; ++i) {
    const Point<Dim> point = random.point_in(cube<Dim>(-5.2, 5.2));
    const double expected = test::brute_force_distance(map, point);
    ASSERT_NEAR(field->distance(point), expected, 1e-11);
    free += expected > 0 ? 1 : 0;
  }
  EXPECT_GT(free, 40);
  const auto truth = [&](const Point<Dim>& point) {
    return test::brute_force_distance(map, point);
  };
  EXPECT_GT(test::share_of_true_gradients(*field, truth, 1e-3), 0.98);
}

TEST(ExactField, IsATightLowerBoundNearVeryThinEllipsoids) {
  Random random(7);
  for (int i = 0; i < 300; ++i) {
    Map<3> map = empty_map<3>();
    Point<3> radii;
    for (double& radius : radii) radius = std::pow(10, random.uniform(-6, 0));
    map.ellipsoids = {{test::random_pose({}, random), radii}};
    const auto field = make_exact_field(map);
    for (int k = 0; k < 20; ++k) {
      Point<3> local = random.direction<3>();
      for (int axis = 0; axis < 3; ++axis) local[axis] *= radii[axis];
      const Point<3> point = map.ellipsoids[0].pose.apply(local) +
                             std::pow(10, random.uniform(-4, 0)) * random.direction<3>();
      const double expected = test::brute_force_distance(map, point);
      ASSERT_LE(field->distance(point), expected + 1e-12);
      ASSERT_GE(field->distance(point), expected - 1e-3 * std::ranges::max(radii));
    }
  }
}

TEST(ExactField, MatchesBruteForceForEveryKindOfShape) {
  Random random(1);
  for (const Kind kind : all_kinds) {
    for (const int count : {1, 8, 9, 65, 700}) {
      SCOPED_TRACE(testing::Message() << count << " of kind " << static_cast<int>(kind));
      Map<2> flat = empty_map<2>();
      Map<3> solid = empty_map<3>();
      scatter(flat, kind, count, random);
      scatter(solid, kind, count, random);
      expect_brute_force(flat, random);
      expect_brute_force(solid, random);
    }
  }
}

TEST(ExactField, MatchesBruteForceForAllKindsTogether) {
  Random random(2);
  expect_brute_force(mixed_map<2>(50, random), random);
  expect_brute_force(mixed_map<3>(50, random), random);
}

TEST(ExactField, MatchesBruteForceForDegenerateShapes) {
  Random random(3);
  Map<3> map = empty_map<3>();
  const Point<3> a{1, 2, 3};
  const Point<3> b{-3, 0.1, -1};
  map.facets = {{a, a, a}, {a, b, b}, {a, 0.3 * a + 0.7 * b, b}};
  map.points.assign(100, {0, -3, 0});
  map.blocks = {{{3, -3, 0}, {1, 0, 1}, 0.5}};
  expect_brute_force(map, random);
}

template <int Dim>
Map<Dim> masked_map(bool free_beyond, double blocked_share, bool turned, Random& random) {
  Map<Dim> map = empty_map<Dim>();
  const auto grid = Grid<Dim>::over(cube<Dim>(-4.3, 4), Dim == 2 ? 0.3 : 0.9);
  map.mask = {grid, test::random_cells(grid, 1 - blocked_share, random), free_beyond};
  if (turned) map.mask->placement = {Placement<Dim>::turning(0.7).axes, {0.5, -0.2}};
  return map;
}

TEST(ExactField, MatchesBruteForceForMasks) {
  Random random(4);
  for (const bool free_beyond : {false, true}) {
    for (const double blocked_share : {0.02, 0.7}) {
      for (const bool turned : {false, true}) {
        expect_brute_force(masked_map<2>(free_beyond, blocked_share, turned, random), random);
        expect_brute_force(masked_map<3>(free_beyond, blocked_share, turned, random), random);
      }
    }
  }
}

template <int Dim>
void expect_a_tight_lower_bound(Random& random) {
  constexpr double cell = 0.2;
  Map<Dim> map = empty_map<Dim>();
  for (const Kind kind : all_kinds) scatter(map, kind, 4, random);
  const auto exact = make_exact_field(map);
  const auto fitted = fit_grid_field(exact, cell);
  const auto restored = restore_grid_field(fitted->save(), exact);
  for (int i = 0; i < 2000; ++i) {
    const Point<Dim> point = random.point_in(cube<Dim>(-5.5, 5.5));
    const double loss = test::brute_force_distance(map, point) - fitted->distance(point);
    ASSERT_GE(loss, -1e-9);
    ASSERT_LE(loss, fitted->distance(point) < 3 * cell ? 1e-9 : cell);
    ASSERT_EQ(restored->distance(point), fitted->distance(point));
  }
}

TEST(GridField, IsExactNearSurfacesAndElsewhereLowByLessThanACell) {
  Random random(9);
  expect_a_tight_lower_bound<2>(random);
  expect_a_tight_lower_bound<3>(random);
}

TEST(GridField, HasAboutTheGradientOfTheExactField) {
  Random random(10);
  const auto exact = make_exact_field(mixed_map<2>(3, random));
  const auto truth = [&](const Point<2>& point) { return exact->distance(point); };
  EXPECT_GT(test::share_of_true_gradients(*fit_grid_field(exact, 0.05), truth, 0.2), 0.9);
}

TEST(ExactField, MatchesBruteForceForAnOutlineWithAHole) {
  Random random(5);
  Map<2> map = empty_map<2>();
  map.outlined = true;
  for (const double size : {4.5, 1.5}) {
    std::vector<Point<2>> star(90);
    for (int i = 0; i < 90; ++i) {
      const double angle = i * std::numbers::pi / 45;
      star[i] = size * random.uniform(0.6, 1) * Point<2>{std::cos(angle), std::sin(angle)};
    }
    for (int i = 0; i < 90; ++i) map.facets.push_back({star[i], star[(i + 1) % 90]});
  }
  expect_brute_force(map, random);
}

TEST(ExactField, TellsInsideFromOutsideAtTheHeightOfAVertex) {
  Map<2> map = empty_map<2>();
  map.outlined = true;
  const std::array<Point<2>, 4> diamond{{{2, 0}, {0, 2}, {-2, 0}, {0, -2}}};
  for (int i = 0; i < 4; ++i) map.facets.push_back({diamond[i], diamond[(i + 1) % 4]});
  const auto field = make_exact_field(map);
  EXPECT_DOUBLE_EQ(field->distance({0, 0}), std::numbers::sqrt2);
  for (const double y : {-2, 0, 2}) EXPECT_EQ(field->distance({-3, y}), 0);
}

TEST(ExactField, IsZeroAtPositionsThatAreNotFinite) {
  Random random(6);
  const auto field = make_exact_field(mixed_map<2>(5, random));
  EXPECT_EQ(field->distance({NAN, 0}), 0);
  EXPECT_EQ(field->distance({0, HUGE_VAL}), 0);
}

template <int Dim>
void expect_same_bits() {
  Random random(7);
  const auto field = make_exact_field(mixed_map<Dim>(200, random));
  std::vector<Point<Dim>> points(3000);
  for (Point<Dim>& point : points) point = random.point_in(field->bounds());
  test::expect_same_on_every_target([&] {
    std::vector<double> values(points.size());
    field->distances(points, values);
    return values;
  });
}

TEST(ExactField, GivesTheSameBitsOnEveryInstructionSet) {
  expect_same_bits<2>();
  expect_same_bits<3>();
}

class ExactFieldOnPublicMaps : public test::WithPublicMaps {
 protected:
  void expect_probes(std::string_view folder, double tolerance) {
    const Table table =
        parse_table(read_text(test::source_file("tests/data/distance_probes.csv")), "probes");
    std::string loaded;
    std::shared_ptr<const Field<2>> field;
    for (const Table::Row& row : table.rows) {
      const std::string& name = row.cells[0];
      if (!name.starts_with(folder)) continue;
      if (name != loaded) field = make_exact_field(std::get<Map<2>>(read_map(data_file(name)).map));
      loaded = name;
      EXPECT_NEAR(field->distance({std::stod(row.cells[1]), std::stod(row.cells[2])}),
                  std::stod(row.cells[3]), tolerance)
          << "line " << row.line;
    }
    EXPECT_FALSE(loaded.empty());
  }
};

TEST_F(ExactFieldOnPublicMaps, MatchesTheProbesOfFloorPlans) { expect_probes("house_expo/", 1e-6); }
TEST_F(ExactFieldOnPublicMaps, MatchesTheProbesOfMovingAiMaps) { expect_probes("movingai/", 1e-6); }
TEST_F(ExactFieldOnPublicMaps, MatchesTheProbesOfRosMaps) { expect_probes("ros/", 1e-6); }

template <int Dim>
void expect_dense_sampling(int order, Random& random) {
  constexpr double tolerance = 1e-6;
  constexpr int steps = 4000;
  Map<Dim> map = empty_map<Dim>();
  scatter(map, Kind::points, 100, random);
  const auto field = make_exact_field(map);
  Trajectory curve{Dim, order, {1, 1}, {}};
  for (int i = 0; i < 2 * (order + 1) * Dim; ++i) {
    curve.control_points.push_back(random.uniform(-3, 3));
  }
  std::copy_n(&curve.control_points[order * Dim], Dim, &curve.control_points[(order + 1) * Dim]);
  double sampled = HUGE_VAL;
  double longest_step = 0;
  Point<Dim> previous(evaluate(curve, 0));
  for (int step = 0; step <= steps; ++step) {
    const Point<Dim> point(evaluate(curve, 2.0 * step / steps));
    sampled = std::min(sampled, field->distance(point));
    longest_step = std::max(longest_step, distance(point, std::exchange(previous, point)));
  }
  const double least = least_distance(*field, curve, tolerance);
  EXPECT_LE(least, sampled + tolerance);
  EXPECT_GE(least, sampled - longest_step);
}

TEST(LeastDistance, AgreesWithDenseSampling) {
  Random random(8);
  for (int trial = 0; trial < 28; ++trial) {
    expect_dense_sampling<2>(1 + trial % 7, random);
    expect_dense_sampling<3>(1 + trial % 7, random);
  }
}

TEST(LeastDistance, FindsAWallOfNoThickness) {
  Map<2> map = empty_map<2>();
  map.facets.push_back({{{0.123, -5}, {0.123, 5}}});
  EXPECT_LE(least_distance(*make_exact_field(map), {2, 1, {1}, {-3, 0, 4, 1}}, 1e-7), 1e-7);
}

TEST(LeastDistance, IsExactAlongAWallAndForACurveThatStandsStill) {
  const auto field = make_exact_field(empty_map<2>());
  EXPECT_NEAR(least_distance(*field, {2, 1, {1}, {-3, 4.75, 3, 4.75}}, 1e-6), 0.25, 1e-12);
  EXPECT_EQ(least_distance(*field, {2, 2, {1}, {1, 0, 1, 0, 1, 0}}, 1e-6), 4);
}

// A wall at x = 2, with a door of the given width.
std::shared_ptr<const Field<2>> two_rooms(double door) {
  Map<2> map = empty_map<2>();
  map.facets = {{{{2, -5}, {2, 0}}}, {{{2, door}, {2, 5}}}};
  return make_exact_field(map);
}

double share_beyond_the_door(double door) {
  const auto field = two_rooms(door);
  const FreeRegion<2> region(*field, 0.1, 0.02);
  Random random(9);
  int beyond = 0;
  for (int i = 0; i < 2000; ++i) {
    const Point<2> point = region.sample(random, 0.05).value_or(Point<2>{NAN, NAN});
    EXPECT_GT(field->distance(point), 0.15);
    beyond += point[0] > 2 ? 1 : 0;
  }
  return beyond / 2000.0;
}

TEST(FreeRegion, KeepsToTheLargerRoomIfTheDoorIsTooNarrow) {
  EXPECT_EQ(share_beyond_the_door(0.199), 0);
}

TEST(FreeRegion, PassesADoorThreeCellsWiderThanTheRobot) {
  EXPECT_NEAR(share_beyond_the_door(0.26), 2.7 / 9.4, 0.03);
}

TEST(FreeRegion, DrawsPairsFarEnoughApartOrNone) {
  const auto field = two_rooms(1);
  const FreeRegion<2> region(*field, 0.1, 0.1);
  Random random(10);
  const Query<2> query = region.sample_query(random, 0, 11).value_or(Query<2>());
  EXPECT_GE(distance(query.start, query.goal), 11);
  EXPECT_FALSE(region.sample_query(random, 0, 15));
  EXPECT_FALSE(FreeRegion<2>(*field, 6, 0.1).sample(random, 0));
}

}  // namespace
}  // namespace bubblecover
