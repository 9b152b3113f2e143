#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "bubblecover/explore/detail/seen_space.hpp"
#include "bubblecover/explore/explorer.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/lidar/lidar.hpp"
#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {
namespace {

using detail::SeenSpace;

constexpr double robot_radius = 0.1;

LidarOptions beams(int around, int rings = 1) {
  LidarOptions options;
  options.beams = around;
  options.rings = rings;
  options.noise = 0;
  return options;
}

template <int Dim>
RangeSensor<Dim> sensor_of(const LidarOptions& options) {
  return {beam_directions<Dim>(options), blind_angle<Dim>(options),
          options.max_range.value_or(HUGE_VAL)};
}

template <int Dim>
Map<Dim> room(const Point<Dim>& size, const std::vector<Box<Dim>>& walls = {}) {
  Map<Dim> map;
  map.bounds = {{}, size};
  for (const Box<Dim>& wall : walls) {
    map.blocks.push_back({0.5 * (wall.min + wall.max), 0.5 * wall.size()});
  }
  return map;
}

template <int Dim>
struct Trip {
  PlanStatus status{};
  std::vector<Point<Dim>> stops;
  double length = 0;
  /// The smallest true clearance of the robot in any bubble that it entered.
  double clearance = HUGE_VAL;
  std::int64_t restarts = 0;
  std::int64_t field_queries = 0;
};

template <int Dim>
Trip<Dim> travel(const Map<Dim>& map, const Query<Dim>& query, const ExploreOptions& options = {},
                 const LidarOptions& lidar_options = beams(720)) {
  const Lidar<Dim> lidar(map, lidar_options);
  const auto exact = make_exact_field(map);
  Explorer<Dim> explorer(sensor_of<Dim>(lidar_options), query, robot_radius, options);
  Random random(0);
  Trip<Dim> trip;
  trip.stops = {query.start};
  while (!explorer.status()) {
    const auto leg = explorer.next_leg(lidar.ranges_from(explorer.position(), random));
    if (!leg) break;
    EXPECT_EQ(leg->ends.start, trip.stops.back());
    EXPECT_LE(distance(leg->ends.start, leg->ends.goal), 1.01 * options.scan_interval);
    // This throws unless the bubbles are a chain from one end to the other.
    const Corridor corridor = make_corridor(explorer.cover(), leg->path, leg->ends, 1);
    trip.length += optimize_trajectory(corridor, {}).cost;
    trip.stops.push_back(leg->ends.goal);
    for (const std::uint32_t number : leg->path.bubbles) {
      const auto [center, radius] = explorer.cover()[number];
      trip.clearance = std::min(trip.clearance, exact->distance(center) - radius - robot_radius);
    }
  }
  trip.status = *explorer.status();
  trip.restarts = explorer.restarts();
  trip.field_queries = explorer.effort().field_queries;
  return trip;
}

template <int Dim>
void expect_arrival(const Trip<Dim>& trip, const Point<Dim>& goal) {
  EXPECT_EQ(trip.status, PlanStatus::connected);
  EXPECT_EQ(trip.stops.back(), goal);
  EXPECT_GT(trip.clearance, 0);
}

template <int Dim>
void check_beams(const LidarOptions& options) {
  const std::vector<Point<Dim>> directions = beam_directions<Dim>(options);
  const detail::BeamTree<Dim> tree(directions);
  Random random(1);
  std::vector<double> ranges(directions.size());
  for (double& range : ranges) range = random.uniform() < 0.1 ? HUGE_VAL : random.uniform(1, 3);
  const auto tails = tree.tails(ranges);
  double widest = 0;
  for (int i = 0; i < 2000; ++i) {
    const Point<Dim> direction = random.direction<Dim>();
    const Point<Dim> point = random.uniform(0, 4) * direction;
    double nearest = 10;
    double cosine = -1;
    for (std::size_t beam = 0; beam < ranges.size(); ++beam) {
      cosine = std::max(cosine, dot(direction, directions[beam]));
      const double along = std::clamp(dot(point, directions[beam]), ranges[beam], HUGE_VAL);
      if (along < HUGE_VAL) nearest = std::min(nearest, distance(point, along * directions[beam]));
    }
    ASSERT_NEAR(tree.distance(tails, point, 0, 10), nearest, 1e-9);
    widest = std::max(widest, std::acos(cosine));
  }
  EXPECT_LE(widest, blind_angle<Dim>(options));
  EXPECT_GT(widest, 0.9 * blind_angle<Dim>(options));
}

TEST(Beams, DistanceToTailsAndBlindAngleMatchBruteForce) {
  check_beams<2>(beams(101));
  check_beams<2>(beams(3));
  check_beams<3>(beams(24, 9));
}

// Boxes of just the assumed thickness and sharpness, and so few beams that corners hide between.
template <int Dim>
void check_visibility(const LidarOptions& options, double corner_degrees, double range_error) {
  const ObstacleModel model{0.3, corner_degrees};
  Random random(2);
  int proved = 0;
  int hidden = 0;
  for (int world = 0; world < 40; ++world) {
    Map<Dim> map = room(Point<Dim>::filled(Dim, 4));
    for (int i = 0; i < 6 * Dim; ++i) {
      map.blocks.push_back(
          {random.point_in(map.bounds), Point<Dim>::filled(Dim, 0.15), random.uniform(0, 3)});
    }
    const auto exact = make_exact_field(map);
    RangeSensor<Dim> sensor = sensor_of<Dim>(options);
    sensor.range_error = range_error;
    SeenSpace<Dim> seen(sensor, model, 1e-4);
    while (seen.scans() < 3) {
      const Point<Dim> origin = random.point_in(map.bounds);
      if (exact->distance(origin) == 0) continue;
      std::vector<double> ranges = Lidar<Dim>(map, options).ranges_from(origin, random);
      for (double& range : ranges) range += range_error;
      seen.add_scan(origin, ranges);
    }
    for (int i = 0; i < 1000; ++i) {
      const Point<Dim> point = random.point_in(map.bounds);
      const double visible = seen.visible_radius(point, HUGE_VAL);
      ASSERT_LE(visible, exact->distance(point));
      if (visible == 0) continue;
      ++proved;
      if (seen.distance_to_returns(point) > exact->distance(point) + range_error + 0.03) ++hidden;
    }
  }
  EXPECT_GT(proved, 3000);
  EXPECT_GT(hidden, 100) << "the returns alone would have been enough";
}

TEST(SeenSpace, NeverOverstatesThoughCornersHideBetweenBeams) {
  check_visibility<2>(beams(60), 90, 0);
  check_visibility<2>(beams(60), 90, 0.05);
  check_visibility<3>(beams(80, 40), 70.5, 0);
  LidarOptions short_sighted = beams(60);
  short_sighted.max_range = 1.2;
  check_visibility<2>(short_sighted, 90, 0);
}

TEST(SeenSpace, VisibleRadiusInARoundRoomMatchesTheClosedForm) {
  const double gap = std::sin(std::numbers::pi / 360);
  const double margin = gap * 1.5 / (0.5 - gap);
  SeenSpace<2> seen(sensor_of<2>(beams(360)), {0.2, 60}, 0.01);
  EXPECT_EQ(seen.distance_to_returns({0, 0}), HUGE_VAL);
  seen.add_scan({5, 5}, std::vector(360, 2.0));
  EXPECT_NEAR(seen.visible_radius({5, 5}, HUGE_VAL), 2 / (1 + margin), 1e-4);
  EXPECT_NEAR(seen.visible_radius({6, 5}, HUGE_VAL), (1 - margin) / (1 + margin), 1e-4);
  EXPECT_EQ(seen.visible_radius({8, 5}, HUGE_VAL), 0);

  seen.add_scan({50, 5}, std::vector(360, HUGE_VAL));
  EXPECT_NEAR(seen.visible_radius({51, 5}, HUGE_VAL), 0.1 * (1 - 2 * gap) / gap - 1, 2e-3);
  EXPECT_THROW(seen.add_scan({0, 0}, std::vector(359, 1.0)), std::invalid_argument);
  EXPECT_THROW(seen.add_scan({0, 0}, std::vector(360, std::nan(""))), std::invalid_argument);
}

TEST(Explorer, GoesStraightToAGoalInView) {
  const Trip<2> trip = travel(room<2>({4, 3}), {{1, 1}, {3, 2}});
  expect_arrival<2>(trip, {3, 2});
  EXPECT_NEAR(trip.length, std::sqrt(5.0), 1e-3);
  expect_arrival<2>(travel(room<2>({4, 3}), {{1, 1}, {1, 1}}), {1, 1});
}

TEST(Explorer, BacksOutOfADeadEnd) {
  // A passage towards the goal, whose closed end is around a bend.
  const Map<2> map = room<2>({9, 6}, {{{2, 2.4}, {7, 2.5}},
                                      {{2, 3.5}, {6, 3.6}},
                                      {{5.9, 3.5}, {6, 5}},
                                      {{6.9, 2.4}, {7, 5}},
                                      {{5.9, 4.9}, {7, 5}}});
  const Trip<2> trip = travel<2>(map, {{2.5, 3}, {8, 3.5}});
  expect_arrival<2>(trip, {8, 3.5});
  const Box<2> passage{{4.5, 2.5}, {6.9, 3.5}};
  const auto deep =
      std::ranges::find_if(trip.stops, [&](auto at) { return passage.depth(at) > 0; });
  ASSERT_NE(deep, trip.stops.end());
  EXPECT_TRUE(std::any_of(deep, trip.stops.end(), [](auto at) { return at[0] < 2.2; }));
}

TEST(Explorer, PassesEveryDoorOfTheGuaranteedWidthAndNoneNarrowerThanTheRobot) {
  Random random(3);
  for (int i = 0; i < 12; ++i) {
    // The door clears the robot by 1.5 times min_radius, plus the margin for gaps between beams.
    const double width = i % 4 == 0 ? 0.19 : 2 * (robot_radius + 0.06 + 0.002);
    const double low = random.uniform(0.1, 3.5);
    const Map<2> map = room<2>({5, 4}, {{{3, 0}, {3.2, low}}, {{3, low + width}, {3.2, 4}}});
    const Trip<2> trip =
        travel<2>(map, {{random.uniform(0.5, 2.5), random.uniform(0.5, 3.5)}, {4, 2}});
    EXPECT_EQ(trip.status, i % 4 == 0 ? PlanStatus::no_path : PlanStatus::connected) << i;
    EXPECT_GT(trip.clearance, 0);
  }
}

TEST(Explorer, PassesAWindowInThreeDimensionsAndGivesUpWithoutOne) {
  ExploreOptions options;
  options.obstacles.min_thickness = 0.2;
  const Query<3> query{{0.5, 0.4, 0.4}, {1.8, 0.4, 0.4}};
  Map<3> map =
      room<3>({2.4, 1.5, 1.5}, {{{1.1, 0, 0}, {1.3, 1.5, 0.8}}, {{1.1, 0, 0}, {1.3, 0.8, 1.5}}});
  expect_arrival(travel(map, query, options, beams(90, 45)), query.goal);
  map.blocks[0].half_size[2] = 2;
  const Trip<3> walled = travel(map, query, options, beams(90, 45));
  EXPECT_EQ(walled.status, PlanStatus::no_path);
  EXPECT_GT(walled.clearance, 0);
}

TEST(Explorer, StartAndGoalMayHaveFarLessClearanceThanMinRadius) {
  const Query<2> query{{0.108, 0.108}, {3.892, 2.892}};
  expect_arrival(travel(room<2>({4, 3}), query), query.goal);
  EXPECT_EQ(travel(room<2>({4, 3}), {{0.1005, 1}, {2, 2}}).status, PlanStatus::start_in_collision);
}

TEST(Explorer, ActsTheSameUntilItSeesADifference) {
  // The better door is shut in one world, behind a screen that hides it from the start.
  Map<2> open = room<2>({8, 6}, {{{2, 1}, {2.1, 5}}, {{5, 0}, {5.1, 2.6}}, {{5, 3.4}, {5.1, 5.2}}});
  Map<2> shut = open;
  shut.blocks.push_back({{5.05, 3}, {0.05, 0.5}});
  const Query<2> query{{1, 3.2}, {7, 3}};
  const Trip<2> one = travel(open, query);
  const Trip<2> other = travel(shut, query);
  expect_arrival(one, query.goal);
  expect_arrival(other, query.goal);
  Random random(0);
  std::size_t stop = 0;
  for (; Lidar<2>(open, beams(720)).ranges_from(one.stops[stop], random) ==
         Lidar<2>(shut, beams(720)).ranges_from(one.stops[stop], random);
       ++stop) {
    ASSERT_EQ(one.stops.at(stop + 1), other.stops.at(stop + 1));
  }
  EXPECT_GE(stop, 3);
  EXPECT_NE(one.stops, other.stops);
}

TEST(Explorer, AvoidsAWireThatItFirstMissed) {
  // From the start it lies just between two beams.
  Map<2> map = room<2>({6, 4});
  map.balls.push_back({{4, 2}, 0.004});
  const Query<2> query{{1, 2}, {5, 2.02}};
  const Trip<2> trip = travel(map, query);
  EXPECT_EQ(trip.status, PlanStatus::connected);
  EXPECT_GE(trip.restarts, 1);
  const auto exact = make_exact_field(map);
  for (const Point<2>& stop : trip.stops) EXPECT_GT(exact->distance(stop), robot_radius);
  EXPECT_GT(trip.length, distance(query.start, query.goal) + 0.004);
}

TEST(Explorer, StopsAtMaxScansAndMaxQueries) {
  const Map<2> map = room<2>({5, 4}, {{{3, 0}, {3.2, 4}}});
  ExploreOptions options;
  options.max_scans = 3;
  const Trip<2> few_scans = travel<2>(map, {{1, 1}, {4, 2}}, options);
  EXPECT_EQ(few_scans.status, PlanStatus::budget_exhausted);
  EXPECT_EQ(few_scans.stops.size(), 4);
  options = {};
  for (options.max_queries = 2; options.max_queries < 300; ++options.max_queries) {
    const Trip<2> trip = travel<2>(map, {{1, 1}, {4, 2}}, options);
    EXPECT_EQ(trip.status, PlanStatus::budget_exhausted);
    EXPECT_EQ(trip.field_queries, options.max_queries);
  }
}

TEST(Explorer, RefusesASensorThatProvesNoRoom) {
  EXPECT_THROW(validate({}, sensor_of<2>(beams(12)), robot_radius), InputError);
  EXPECT_THROW(validate({}, sensor_of<2>(beams(720)), 6), InputError);
}

}  // namespace
}  // namespace bubblecover
