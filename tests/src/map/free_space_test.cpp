#include "bubblecover/map/free_space.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/free_region.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

// Rooms are rotated about z, like real scans, so that their bounds include some of the outside.
Point<3> rotated(const Point<3>& point) {
  return {0.8 * point[0] - 0.6 * point[1], 0.6 * point[0] + 0.8 * point[1], point[2]};
}

// The faces of a cube of side 2, wound outwards, in tiles. A `window` of 0.8 x 0.8 is at x = 1.
void add_cube(Map<3>& map, const Point<3>& center, bool window = false, int tiles = 5) {
  const double side = 2.0 / tiles;
  for (int face = 0; face < 6; ++face) {
    const double sign = face < 3 ? 1 : -1;
    const auto at = [&](double u, double v) {
      Point<3> point;
      point[face % 3] = sign;
      point[(face + 1) % 3] = sign * u;
      point[(face + 2) % 3] = v;
      return rotated(center + point);
    };
    for (int tile = 0; tile < tiles * tiles; ++tile) {
      const auto [row, column] = std::div(tile, tiles);
      const double u = row * side - 1;
      const double v = column * side - 1;
      if (window && face == 0 && std::max(std::abs(u + side / 2), std::abs(v + side / 2)) < 0.41) {
        continue;
      }
      map.facets.push_back({at(u, v), at(u + side, v), at(u + side, v + side)});
      map.facets.push_back({at(u, v), at(u + side, v + side), at(u, v + side)});
    }
  }
  map.bounds = surface_extent(map);
}

double distance_at(const Map<3>& map, const Point<3>& point) {
  return make_exact_field(map)->distance(rotated(point));
}

TEST(FreeSpace, AClosedRoomIsFreeInsideWithExactDistances) {
  Map<3> map;
  add_cube(map, {});
  EXPECT_EQ(mark_free_space(map, FreeSpace::automatic, 0.05), FreeSpace::inside);
  const auto field = make_exact_field(map);
  const Box<3> room{{-1, -1, -1}, {1, 1, 1}};
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const Point<3> point = random.point_in(room);
    ASSERT_NEAR(field->distance(rotated(point)), room.depth(point), 1e-12);
  }
  EXPECT_EQ(field->distance(rotated({1.3, 0, 0})), 0);
}

TEST(FreeSpace, AHoleIsClosedNearThePlaneOfItsWall) {
  Map<3> map;
  add_cube(map, {}, true, 10);
  EXPECT_EQ(mark_free_space(map, FreeSpace::automatic, 0.05), FreeSpace::inside);
  EXPECT_NEAR(distance_at(map, {0.8, 0, 0}), 0.2, 0.1);
  EXPECT_EQ(distance_at(map, {1.3, 0, 0}), 0);
}

TEST(FreeSpace, ACloudOfARoomIsFreeInsideRightIntoItsCorners) {
  Map<3> map;
  add_cube(map, {}, false, 60);
  for (const Facet<3>& facet : map.facets) map.points.push_back(facet[1]);
  map.facets.clear();
  EXPECT_EQ(mark_free_space(map, FreeSpace::automatic), FreeSpace::inside);
  EXPECT_NEAR(distance_at(map, {0, 0, 0}), 1, 0.02);
  EXPECT_NEAR(distance_at(map, {0.8, 0.8, 0.8}), 0.2, 1e-3);
  EXPECT_EQ(distance_at(map, {1.35, 0, 0}), 0);
}

TEST(FreeSpace, SeparateSolidsAreFreeOutside) {
  Map<3> map;
  add_cube(map, {-2, 0, 0});
  add_cube(map, {2, 0, 0});
  EXPECT_EQ(mark_free_space(map, FreeSpace::automatic, 0.1), FreeSpace::outside);
  EXPECT_NEAR(distance_at(map, {0.5, 0, 0}), 0.5, 1e-12);
  EXPECT_EQ(distance_at(map, {2, 0, 0}), 0);
}

TEST(FreeSpace, WideBoundsMakeOneSolidAnObstacle) {
  Map<3> map;
  add_cube(map, {});
  map.bounds = {{-9, -9, -9}, {9, 9, 9}};
  EXPECT_EQ(mark_free_space(map, FreeSpace::automatic, 0.1), FreeSpace::outside);
  EXPECT_NEAR(distance_at(map, {4, 0, 0}), 3, 1e-12);
  EXPECT_EQ(distance_at(map, {0, 0, 0}), 0);
  mark_free_space(map, FreeSpace::everywhere);
  EXPECT_NEAR(distance_at(map, {0, 0, 0}), 1, 1e-12);
}

TEST(FreeSpace, TheRuleInsideFailsIfNoRoomIsEnclosed) {
  Map<3> map;
  map.facets.push_back({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}});
  EXPECT_TRUE(
      test::complains("enclose no room", [&] { mark_free_space(map, FreeSpace::inside, 0.1); }));
}

// One full turn in a round room of radius 3, with no returns from the first quarter.
LaserScan round_room() {
  LaserScan scan;
  for (int degrees = 0; degrees <= 360; ++degrees) {
    scan.beams.push_back({degrees * std::numbers::pi / 180, degrees < 90 ? HUGE_VAL : 3});
  }
  return scan;
}

TEST(Scans, OnlyWhatWasSeenIsFree) {
  const auto field = make_exact_field(map_from_scans({round_room()}, {}, 0.05).map);
  EXPECT_NEAR(field->distance({-2, 0}), 1, 1e-3);
  EXPECT_NEAR(field->distance({-0.5, 1}), 0.5, 0.05);
  EXPECT_EQ(field->distance({1, 1}), 0);
  EXPECT_EQ(field->distance({-2.5, -2.5}), 0);
}

TEST(Scans, MaxRangeDropsReturns) {
  ScanOptions options;
  options.max_range = 3;
  EXPECT_TRUE(test::complains("no beam", [&] { map_from_scans({round_room()}, options, 0.05); }));
}

TEST(Scans, ATransientReturnIsDroppedAndARepeatedOneIsKept) {
  std::vector<LaserScan> scans(10, round_room());
  scans[0].beams[180].range = 1.5;
  for (int i = 0; i < 4; ++i) scans[i].beams[270].range = 1.5;
  ScanOptions options;
  options.min_hit_share = 0.2;
  const auto [map, passers_by] = map_from_scans(scans, options, 0.05);
  EXPECT_EQ(passers_by, 1);
  EXPECT_NEAR(make_exact_field(map)->distance({-1.5, -0.2}), 1.49, 0.01);
  EXPECT_NEAR(make_exact_field(map)->distance({0.2, -1.5}), 0.2, 1e-9);
}

class FreeSpaceOfPublicMaps : public test::WithPublicMaps {
 protected:
  template <int Dim>
  auto field_of(std::string_view name, const ReadOptions& options = {}) const {
    return make_exact_field(
        std::get<Map<Dim>>(read_map(data_file(name), with_all_readers(options)).map));
  }
};

#ifdef BUBBLECOVER_WITH_MATIO
TEST_F(FreeSpaceOfPublicMaps, TheGazeboScansStayWithinTheRoomsMeshHoweverFewAreUsed) {
  const auto mesh = field_of<3>("gazebo_room/gazebo_room_3d_with_ceiling.ply");
  for (const int stride : {1, 30, 100}) {
    ReadOptions options;
    options.scans.stride = stride;
    const auto field = field_of<2>("gazebo_room/gazebo.mat", options);
    const auto grid = Grid<2>::over(field->bounds(), 0.1);
    double area = 0;
    for (std::size_t i = 0; i < grid.cells(); ++i) {
      const Point<2> point = grid.center(grid.cell(i));
      if (field->distance(point) <= 0.1) continue;
      area += 0.01;
      ASSERT_GT(mesh->distance({point[0], point[1], 1.5}), 0) << point[0] << ", " << point[1];
    }
    EXPECT_NEAR(area, 267, 4) << "stride " << stride;
  }
}
#endif

TEST_F(FreeSpaceOfPublicMaps, TheScannedOfficeIsFreeInsideOnly) {
  const auto field = field_of<3>("scenes_3d/office_chairs.ply");
  const FreeRegion<3> region(*field, 0.1);
  // The office is turned by 28 degrees. These are its walls and its floor, with 0.3 m for windows.
  const Box<3> office{{-3.1, -1.9, -1.45}, {2.6, 2.2, 2}};
  const double cos = std::cos(28 * std::numbers::pi / 180);
  const double sin = std::sin(28 * std::numbers::pi / 180);
  Random random(1);
  auto reached = Box<3>::empty();
  for (int i = 0; i < 5000; ++i) {
    const Point<3> p = region.sample(random, 0).value_or(Point<3>{9, 9, 9});
    reached.include({cos * p[0] - sin * p[1], sin * p[0] + cos * p[1], p[2]});
  }
  EXPECT_GT(office.depth(reached.min), 0) << testing::PrintToString(reached.min);
  EXPECT_GT(office.depth(reached.max), 0) << testing::PrintToString(reached.max);
  EXPECT_GT(reached.volume(), 45);
  // Below the hole in the ceiling.
  EXPECT_GT(field->distance({0.3, 0.2, 1.1}), 0.3);
}

}  // namespace
}  // namespace bubblecover
