#include "bubblecover/lidar/lidar.hpp"

#include <gtest/gtest.h>
#include <oneapi/tbb/task_arena.h>

#include <numbers>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/lidar/survey.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

constexpr double pi = std::numbers::pi;

template <int Dim>
Map<Dim> room(double half_side) {
  Map<Dim> map;
  map.bounds = {Point<Dim>::filled(Dim, -half_side), Point<Dim>::filled(Dim, half_side)};
  return map;
}

LidarOptions pattern(int beams, double degrees = 360, int rings = 1, double vertical = 180) {
  LidarOptions options;
  options.beams = beams;
  options.field_of_view_degrees = degrees;
  options.rings = rings;
  options.vertical_field_of_view_degrees = vertical;
  return options;
}

template <int Dim>
double range_ahead(const Map<Dim>& map, const SensorPose<Dim>& pose = {}) {
  return Lidar<Dim>(map, pattern(1)).true_scan(pose).ranges.at(0);
}

template <int Dim>
Map<Dim> clutter() {
  Random random(Dim);
  Map<Dim> map = room<Dim>(2);
  const auto place = [&] { return random.point_in(map.bounds); };
  for (int i = 0; i < 80; ++i) {
    Facet<Dim>& facet = map.facets.emplace_back();
    facet.fill(place());
    for (Point<Dim>& corner : facet) corner = corner + 0.15 * random.direction<Dim>();
  }
  for (int i = 0; i < 10; ++i) {
    map.blocks.push_back({place(), {0.2, 0.05, 0.3}, random.uniform(0, pi)});
    map.balls.push_back({place(), 0.15});
    if constexpr (Dim == 3) {
      map.cylinders.push_back({place(), random.direction<3>(), 0.3, 0.2});
      map.tilted_blocks.push_back({test::random_pose(place(), random), {0.2, 0.05, 0.3}});
      map.ellipsoids.push_back({test::random_pose(place(), random), {0.1, 0.2, 0.3}});
    }
  }
  CellMask<Dim>& mask = map.mask.emplace();
  mask.grid = Grid<Dim>::over(room<Dim>(Dim == 2 ? 1.7 : 1).bounds, 0.23);
  mask.free_beyond = Dim == 3;
  mask.free = test::random_cells(mask.grid, 0.95, random);
  mask.placement = Placement<Dim>::turning(0.2);
  return map;
}

// Sphere tracing on the exact field cannot step through a surface, and shares no code with the ray
// caster.
template <int Dim>
void expect_ranges_match_sphere_tracing() {
  const Map<Dim> map = clutter<Dim>();
  const auto exact = make_exact_field(map);
  const Lidar<Dim> lidar(map, pattern(Dim == 2 ? 100 : 12, 360, 9));
  Random random(5);
  for (int scans = 0; scans < 10;) {
    const SensorPose<Dim> pose{random.point_in(map.bounds), random.uniform(-pi, pi)};
    if (exact->distance(pose.position) == 0) continue;
    ++scans;
    const Scan<Dim> scan = lidar.true_scan(pose);
    for (std::size_t beam = 0; beam < scan.ranges.size(); ++beam) {
      double range = 0;
      double step = 1;
      while (step > 1e-11) {
        step = exact->distance(pose.position + range * scan.directions[beam]);
        range += step;
      }
      ASSERT_NEAR(scan.ranges[beam], range, 1e-6) << "scan " << scans << ", beam " << beam;
    }
  }
}

TEST(Lidar, MatchesSphereTracingIn2D) { expect_ranges_match_sphere_tracing<2>(); }
TEST(Lidar, MatchesSphereTracingIn3D) { expect_ranges_match_sphere_tracing<3>(); }

TEST(Lidar, BeamsRunThroughTheMiddleOfEqualSectors) {
  const Map<3> map = room<3>(2);
  const Scan<3> scan = Lidar<3>(map, pattern(3, 90, 2, 40)).true_scan({{0, 1, 0}, pi / 2});
  ASSERT_EQ(scan.ranges.size(), 6);
  for (int ring = 0; ring < 2; ++ring) {
    for (int beam = 0; beam < 3; ++beam) {
      const double around = (beam - 1) * pi / 6;
      const double up = (2 * ring - 1) * pi / 18;
      const Point<3> on_wall{-std::tan(around), 2, std::tan(up) / std::cos(around)};
      EXPECT_LT(distance(scan.returns()[3 * ring + beam], on_wall), 1e-12);
    }
  }
}

TEST(Lidar, RangesToSolidsMatchClosedForms) {
  Map<3> map = room<3>(10);
  EXPECT_DOUBLE_EQ(range_ahead(map), 10);
  map.balls.push_back({{9, 0.6, 0}, 1});
  EXPECT_NEAR(range_ahead(map), 8.2, 1e-12);
  map.cylinders.push_back({{7, 0.6, 0}, {0, 0, 1}, 1, 1});
  EXPECT_NEAR(range_ahead(map), 6.2, 1e-12);
  map.cylinders.push_back({{5, 0, 0}, {1, 0, 0}, 0.5, 1});
  EXPECT_NEAR(range_ahead(map), 4.5, 1e-12);
  map.blocks.push_back({{3, 0, 0}, {1, 1, 1}, pi / 4});
  EXPECT_NEAR(range_ahead(map), 3 - std::numbers::sqrt2, 1e-12);
}

TEST(Lidar, NoBeamSlipsThroughTheEdgeThatTwoFacetsShare) {
  Map<3> map = room<3>(10);
  map.facets = {{{{1, -1, -1}, {1, 1, -1}, {1, 1, 1}}}, {{{1, -1, -1}, {1, 1, 1}, {1, -1, 1}}}};
  for (int i = -9; i <= 9; ++i) EXPECT_NEAR(range_ahead(map, {{0, 0.1 * i, 0.1 * i}}), 1, 1e-12);
}

TEST(Lidar, APointCloudStopsBeamsAtItsSurface) {
  Map<3> map = room<3>(3);
  for (int i = 0; i < 41 * 41; ++i) {
    const auto [row, column] = std::div(i, 41);
    map.points.push_back({1, 0.05 * row - 1, 0.05 * column - 1});
  }
  LidarOptions options = pattern(30, 60, 30, 60);
  for (const Point<3>& point : Lidar<3>(map, options).true_scan({}).returns()) {
    ASSERT_NEAR(point[0], 1, 0.05);
  }
  options.point_radius = 0.001;
  EXPECT_GT(std::ranges::max(Lidar<3>(map, options).true_scan({}).ranges), 3);
}

TEST(Lidar, GivesNoReturnBeyondItsRange) {
  const Map<2> map = room<2>(2);
  LidarOptions options = pattern(2);
  options.max_range = 2;
  Random random(0);
  const Scan<2> scan = Lidar<2>(map, options).scan({{0, 1}}, random);
  EXPECT_TRUE(std::isinf(scan.ranges[0]));
  EXPECT_NEAR(scan.ranges[1], 1, 0.03);
  EXPECT_EQ(scan.returns().size(), 1);
}

TEST(Lidar, NoiseIsGaussianUncorrelatedAndSeeded) {
  constexpr int beams = 20'000;
  const Map<2> map = room<2>(2);
  LidarOptions options = pattern(beams);
  options.noise = 0.02;
  const Lidar<2> lidar(map, options);
  const auto ranges = [&](std::uint64_t seed) {
    Random random(seed);
    return lidar.scan({}, random).ranges;
  };
  const std::vector<double> truth = lidar.true_scan({}).ranges;
  const std::vector<double> noisy = ranges(1);
  std::array<double, 4> sums{};
  double previous = 0;
  for (int beam = 0; beam < beams; ++beam) {
    const double error = (noisy[beam] - truth[beam]) / options.noise;
    sums[0] += error;
    sums[1] += error * error;
    sums[2] += std::abs(error) < 1 ? 1 : 0;
    sums[3] += error * std::exchange(previous, error);
  }
  EXPECT_NEAR(sums[0] / beams, 0, 0.03);
  EXPECT_NEAR(sums[1] / beams, 1, 0.04);
  EXPECT_NEAR(sums[2] / beams, 0.6827, 0.015);
  EXPECT_NEAR(sums[3] / beams, 0, 0.03);
  EXPECT_EQ(ranges(1), noisy);
  EXPECT_NE(ranges(2), noisy);
}

TEST(Lidar, RefusesAnAbsurdNumberOfBeams) {
  const Map<3> map = room<3>(1);
  EXPECT_TRUE(test::complains("has 1000000000 beams",
                              [&] { return Lidar<3>(map, pattern(100'000, 360, 10'000)); }));
}

template <int Dim>
void expect_all_clear_cells_seen(const LidarOptions& options) {
  const Map<Dim> map = clutter<Dim>();
  const auto exact = make_exact_field(map);
  const Survey<Dim> survey = survey_map(Lidar<Dim>(map, options), *exact, {});
  const Grid<Dim>& grid = survey.seen.grid;
  std::size_t clear_cells = 0;
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    if (exact->distance(grid.center(grid.cell(cell))) < grid.cell_size) continue;
    ++clear_cells;
    ASSERT_TRUE(survey.seen.free[cell]) << cell;
  }
  EXPECT_GT(clear_cells, 1000);
  EXPECT_LT(survey.poses.size(), clear_cells / 10);
}

TEST(Survey, GeneratedPosesSeeAllFreeSpaceIn2D) { expect_all_clear_cells_seen<2>({}); }
TEST(Survey, GeneratedPosesSeeAllFreeSpaceIn3D) {
  expect_all_clear_cells_seen<3>(pattern(30, 360, 15));
}
TEST(Survey, GeneratedPosesMakeUpForANarrowShortView) {
  LidarOptions options = pattern(60, 90);
  options.max_range = 0.8;
  expect_all_clear_cells_seen<2>(options);
}

TEST(Survey, NoiseShowsNothingBehindAWall) {
  Map<2> map = room<2>(2);
  map.facets.push_back({{{0.5, -2}, {0.5, 2}}});
  LidarOptions options;
  options.noise = 0.2;
  const Survey<2> survey = survey_map<2>(Lidar<2>(map, options), *make_exact_field(map),
                                         {.poses = {{{-1, 0}}}, .cell_size = 0.05});
  for (int i = -15; i <= 15; ++i) {
    EXPECT_TRUE(survey.seen.is_free({0.48, 0.1 * i}));
    EXPECT_FALSE(survey.seen.is_free({0.52, 0.1 * i}));
  }
}

TEST(Survey, DependsOnTheSeedButNotOnTheThreads) {
  const Map<2> map = clutter<2>();
  const auto exact = make_exact_field(map);
  const auto run = [&](int threads, std::uint64_t seed) {
    return tbb::task_arena(threads).execute([&] {
      return survey_map<2>(Lidar<2>(map, {}), *exact, {.poses = {}, .cell_size = {}, .seed = seed});
    });
  };
  const Survey<2> one = run(1, 7);
  const Survey<2> two = run(2, 7);
  EXPECT_TRUE(one.points == two.points);
  EXPECT_TRUE(one.seen.free == two.seen.free);
  EXPECT_FALSE(one.points == run(1, 8).points);
}

TEST(Survey, ReportsAPoseInCollisionAndAMapWithNoRoomForOne) {
  Map<2> map = room<2>(2);
  map.balls.push_back({{1, 1}, 0.5});
  const auto survey = [&](const SurveyOptions<2>& options) {
    return [&map, options] { survey_map(Lidar<2>(map, {}), *make_exact_field(map), options); };
  };
  EXPECT_TRUE(test::complains("lidar pose 2, at (1, 1.25), is not in the map's free space",
                              survey({.poses = {{{0, 0}}, {{1, 1.25}}}, .cell_size = {}})));
  EXPECT_TRUE(test::complains("no room for a lidar pose", survey({.poses = {}, .cell_size = 3})));
}

}  // namespace
}  // namespace bubblecover
