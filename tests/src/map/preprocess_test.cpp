#include <gtest/gtest.h>

#include <numbers>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/map/detail/downsample.hpp"
#include "bubblecover/map/detail/slice.hpp"
#include "bubblecover/map/detail/transform.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

using test::brute_force_distance;

constexpr double quarter = std::numbers::pi / 2;
const Box<3> hall{{-4, -3, 0}, {4, 3, 3}};

Map<3> scene() {
  Map<3> map;
  map.bounds = hall;
  map.blocks = {{{1, 1, 0.5}, {1, 0.3, 0.5}, 0}, {{-2, 2, 2.5}, {0.5, 0.2, 0.3}, 0}};
  map.balls = {{{-2, -1, 1.8}, 0.7}};
  map.cylinders = {{{3, -2, 1}, {0, 0, 1}, 1, 0.2}, {{0, -2, 1.6}, {0.6, 0.8, 0}, 0.8, 0.4}};
  return map;
}

Map<3> voxels(Random& random) {
  const Grid<3> grid{hall.min, 0.5, {16, 12, 6}};
  Map<3> map;
  map.bounds = hall;
  map.mask = {grid, test::random_cells(grid, 0.97, random)};
  return map;
}

TEST(CellRuns, HoldTheUnionOfRunsGivenInAnyOrder) {
  Random random(1);
  const Grid<2> grid{{}, 1, {30, 5}};
  CellRuns::Builder builder(grid);
  std::vector<bool> expected(grid.cells());
  for (int i = 0; i < 25; ++i) {
    const auto [begin, row] = grid.cell(static_cast<std::size_t>(random.uniform(0, 150)));
    const int end = std::min(begin + static_cast<int>(random.uniform(0, 8)), 30);
    builder.add(row, begin, end);
    for (int x = begin; x < end; ++x) expected[grid.index({x, row})] = true;
  }
  const CellRuns set = std::move(builder).build();
  EXPECT_EQ(set.count(), std::ranges::count(expected, true));
  for (std::size_t i = 0; i < grid.cells(); ++i) {
    EXPECT_EQ(set[i], expected[i]);
    EXPECT_NE(set.complement()[i], expected[i]);
  }
}

void expect_distances_scale(const Map<3>& map, const Placement<3>& motion, Random& random) {
  Map<3> moved = map;
  detail::transform_map(moved, 2.5, motion);
  const auto field = make_exact_field(moved);
  for (int i = 0; i < 200; ++i) {
    const Point<3> point = random.point_in(hall.inflated({1, 1, 1}));
    EXPECT_NEAR(field->distance(motion.apply(2.5 * point)), 2.5 * brute_force_distance(map, point),
                1e-9);
  }
}

TEST(Transform, ScalesEveryDistanceAndChangesNothingElse) {
  Random random(2);
  Placement<3> mirror{.offset = {1, 2, 3}};
  mirror.axes[1] = {0, -1, 0};
  for (int up = 1; up <= 6; ++up) {
    const Placement<3> motion = detail::up_axis_rotation(static_cast<UpAxis>(up));
    Point<3> axis;
    axis[(up - 1) % 3] = up <= 3 ? 1 : -1;
    EXPECT_TRUE(motion.turn(axis) == (Point<3>{0, 0, 1}));
    expect_distances_scale(scene(), motion.then(mirror), random);
    expect_distances_scale(voxels(random), motion.then(Placement<3>::turning(0.4, 1)).then(mirror),
                           random);
  }
  Map<3> turned_box = scene();
  turned_box.blocks[0].yaw = 0.3;
  turned_box.tilted_blocks = {{test::random_pose({1, -1, 1}, random), {1, 0.2, 0.5}}};
  turned_box.ellipsoids = {{test::random_pose({-2, -1, 1}, random), {1, 0.2, 0.5}}};
  expect_distances_scale(turned_box, Placement<3>::turning(quarter).then(mirror), random);
  expect_distances_scale(turned_box, detail::up_axis_rotation(UpAxis::y).then(mirror), random);
}

TEST(Transform, RejectsRotationsThatTheMapCannotRepresent) {
  Map<3> map = scene();
  EXPECT_TRUE(test::complains("quarter turns",
                              [&] { detail::transform_map(map, 1, Placement<3>::turning(1)); }));
  Map<2> flat;
  EXPECT_TRUE(test::complains("the map is 2D", [&] {
    detail::transform_map(flat, 1, detail::up_axis_rotation(UpAxis::y));
  }));
}

// The numbers of random points that the slice wrongly makes free, and wrongly blocks.
std::array<int, 2> slice_errors(const Map<3>& map, Random& random) {
  constexpr HeightBand band{0.7, 1.4};
  std::vector<std::string> warnings;
  const auto flat = make_exact_field(detail::slice_map(map, band, warnings));
  const auto whole = make_exact_field(map);
  std::array<int, 2> errors{};
  for (int i = 0; i < 3000; ++i) {
    Point<3> point = random.point_in(map.bounds);
    bool is_free = true;
    for (int step = 0; step <= 70; ++step) {
      point[2] = std::lerp(band.low, band.high, step / 70.0);
      is_free = is_free && whole->distance(point) > 0;
    }
    if (is_free != (flat->distance(Point<2>(point)) > 0)) ++errors[is_free ? 1 : 0];
  }
  return errors;
}

TEST(Slice, IsFreeWhereTheWholeBandIs) {
  Random random(3);
  EXPECT_EQ(slice_errors(scene(), random), (std::array{0, 0}));
  for (const UpAxis up : {UpAxis::z, UpAxis::y, UpAxis::minus_x}) {
    Map<3> map = voxels(random);
    detail::transform_map(map, 1, detail::up_axis_rotation(up).then(Placement<3>::turning(0.5)));
    EXPECT_EQ(slice_errors(map, random), (std::array{0, 0}));
  }
}

TEST(Slice, CoversASlantedCylinder) {
  Random random(4);
  for (int i = 0; i < 5; ++i) {
    Map<3> map = scene();
    map.cylinders = {{{0, 0, 1.2}, random.direction<3>(), 2, 0.5}};
    EXPECT_EQ(slice_errors(map, random)[0], 0);
  }
}

TEST(Slice, CoversATiltedBoxAndAnEllipsoidTightly) {
  Random random(6);
  for (int i = 0; i < 6; ++i) {
    Map<3> map = scene();
    map.tilted_blocks = {
        {test::random_pose({-2, -1, random.uniform(0, 2)}, random), {1, 0.3, 0.6}}};
    map.ellipsoids = {{test::random_pose({2, 0, random.uniform(0, 2)}, random), {1.2, 0.3, 0.7}}};
    const auto [wrongly_free, wrongly_blocked] = slice_errors(map, random);
    EXPECT_EQ(wrongly_free, 0);
    EXPECT_LT(wrongly_blocked, 120);
  }
}

TEST(VoxelDownsample, NeverOverstatesADistanceNorUnderstatesItByMoreThanADiagonal) {
  Random random(5);
  Map<3> cloud;
  cloud.bounds = hall;
  while (cloud.points.size() < 5000)
    cloud.points.push_back(Point<3>{0, 0, 1.5} + random.direction<3>());
  Map<3> downsampled = cloud;
  detail::voxel_downsample(downsampled, 0.2);
  EXPECT_LT(downsampled.points.size(), 600);
  const auto field = make_exact_field(downsampled);
  for (int i = 0; i < 500; ++i) {
    const Point<3> point = random.point_in(hall);
    const double loss = brute_force_distance(cloud, point) - field->distance(point);
    EXPECT_GE(loss, -1e-12);
    EXPECT_LE(loss, 0.2 * std::numbers::sqrt3);
  }
}

}  // namespace
}  // namespace bubblecover
