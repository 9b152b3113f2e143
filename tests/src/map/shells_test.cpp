#include <fmt/format.h>
#include <gtest/gtest.h>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/map/read_map.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"

// Meshes are built from boxes, so the inferred free space can be checked against closed-form
// distances.
namespace bubblecover {
namespace {

constexpr double cell_size = 0.08;

using Quad = std::array<Point<3>, 4>;

TiltedBlock aligned_box(const Point<3>& low, const Point<3>& high) {
  return {{.offset = 0.5 * (low + high)}, 0.5 * (high - low)};
}

// The last is the top, and the one before it the bottom.
std::vector<Quad> sides_of(const TiltedBlock& block) {
  const Box<3> box{-1 * block.half_size, block.half_size};
  std::vector<Quad> quads;
  for (const auto& corners : {std::array{0, 2, 6, 4},
                              {1, 3, 7, 5},
                              {0, 1, 5, 4},
                              {2, 3, 7, 6},
                              {0, 1, 3, 2},
                              {4, 5, 7, 6}}) {
    Quad& quad = quads.emplace_back();
    for (int i = 0; i < 4; ++i) quad[i] = block.pose.apply(box.corner(corners[i]));
  }
  return quads;
}

std::vector<Quad> sides_of(const std::vector<TiltedBlock>& blocks) {
  std::vector<Quad> quads;
  for (const TiltedBlock& block : blocks)
    std::ranges::copy(sides_of(block), std::back_inserter(quads));
  return quads;
}

// Each face is flipped, doubled, split either way and put anywhere in the file, at random.
std::string scrambled_obj(const std::vector<Quad>& quads, Random& random) {
  std::vector<std::pair<double, std::string>> faces;
  const double duplicate_probability = random.uniform(-0.5, 1.5);
  for (Quad quad : quads) {
    for (int copies = random.uniform() < duplicate_probability ? 2 : 1; copies > 0; --copies) {
      std::ranges::rotate(quad, quad.begin() + static_cast<int>(random.bits() % 4));
      for (Facet<3> triangle : {Facet<3>{quad[0], quad[1], quad[2]}, {quad[0], quad[2], quad[3]}}) {
        if (random.uniform() < 0.5) std::swap(triangle[0], triangle[1]);
        std::string text;
        for (const Point<3>& p : triangle) text += fmt::format("v {} {} {}\n", p[0], p[1], p[2]);
        faces.emplace_back(random.uniform(), text + "f -1 -2 -3\n");
      }
    }
  }
  std::ranges::sort(faces);
  std::string obj;
  for (const auto& face : faces) obj += face.second;
  return obj;
}

MapFile read_quads(const std::vector<Quad>& quads, Random& random, ReadOptions options = {}) {
  options.cell_size = cell_size;
  return parse_map("scene.obj", scrambled_obj(quads, random), options);
}

// Negative inside.
double signed_distance(const Point<3>& point, const TiltedBlock& block) {
  return test::to_shape(point, block) -
         Box<3>{-1 * block.half_size, block.half_size}.depth(block.pose.undo(point));
}

// Expects the free space to be the room (or the bounds, if there is no room) minus the solids. A
// thin layer of cells just behind a surface may also read as free.
void expect_closed_form(const MapFile& file, const std::optional<TiltedBlock>& room,
                        const std::vector<TiltedBlock>& solids, Random& random) {
  const auto& map = std::get<Map<3>>(file.map);
  const auto field = make_exact_field(map);
  int free = 0;
  for (int i = 0; i < 1000; ++i) {
    const Point<3> point = random.point_in(field->bounds());
    double expected = room ? -signed_distance(point, *room) : field->bounds().depth(point);
    for (const TiltedBlock& solid : solids)
      expected = std::min(expected, signed_distance(point, solid));
    const auto is_near = [&](const Facet<3>& facet) {
      return test::to_shape(point, facet) < 3.5 * cell_size;
    };
    const bool is_on_floor = point[2] < map.bounds.min[2] + 2 * cell_size;
    if (expected < 0 && (is_on_floor || std::ranges::any_of(map.facets, is_near))) {
      ASSERT_LT(field->distance(point), 2 * cell_size);
      continue;
    }
    free += expected > 0 ? 1 : 0;
    ASSERT_NEAR(field->distance(point), std::max(expected, 0.0), 1e-9)
        << testing::PrintToString(point);
  }
  EXPECT_GT(free, 100);
}

// Some overlap, one is nested in another, and one stands on the floor.
std::vector<TiltedBlock> random_solids(const TiltedBlock& room, Random& random) {
  const Box<3> middle{-0.6 * room.half_size, 0.6 * room.half_size};
  std::vector<TiltedBlock> solids;
  for (int i = 0; i < 4; ++i) {
    const Point<3> center =
        i == 1 ? solids[0].pose.offset + 0.5 * random.direction<3>() : random.point_in(middle);
    solids.push_back({test::random_pose(center, random),
                      random.point_in(Box<3>{{0.5, 0.5, 0.5}, {1, 0.9, 0.7}})});
  }
  solids.push_back({solids[2].pose, 0.6 * solids[2].half_size});
  solids.push_back(aligned_box({-1, -1, -room.half_size[2]}, {0.2, 0.1, 0}));
  for (TiltedBlock& solid : solids) solid.pose = solid.pose.then(room.pose);
  return solids;
}

TiltedBlock random_room(Random& random) {
  return {{Placement<3>::turning(random.uniform(0, 3)).axes, {3, -2, 1}},
          random.point_in(Box<3>{{2.5, 2, 1.6}, {4, 3, 2}})};
}

TEST(Shells, ARoomWithNestedAndOverlappingSolidsIsFreeAroundThemHoweverItsFacesAreWritten) {
  for (int seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const TiltedBlock room = random_room(random);
    const std::vector<TiltedBlock> solids = random_solids(room, random);
    std::vector<TiltedBlock> all = solids;
    all.push_back(room);
    // Thick walls are a second shell.
    if (seed % 3 == 0) all.push_back({room.pose, room.half_size + Point<3>::filled(3, 0.25)});
    expect_closed_form(read_quads(sides_of(all), random), room, solids, random);
  }
}

TEST(Shells, SolidsWithNoRoomAroundThemAreFreeOutside) {
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<TiltedBlock> solids = random_solids(random_room(random), random);
    expect_closed_form(read_quads(sides_of(solids), random), {}, solids, random);
  }
}

TEST(Shells, ARoomWithNoCeilingIsFreeAroundItsSolids) {
  Random random(1);
  const TiltedBlock room = aligned_box({0, 0, 0}, {6, 5, 2.5});
  const std::vector solids{aligned_box({1, 1, 0}, {4.5, 3.5, 2}),
                           aligned_box({4, 3, 0.5}, {5, 4, 1.5})};
  std::vector<Quad> quads = sides_of({solids[0], solids[1], room});
  quads.pop_back();
  expect_closed_form(read_quads(quads, random), room, solids, random);
}

TEST(Shells, ARoomBuiltOfSlabsIsFreeWithinThem) {
  Random random(2);
  const TiltedBlock room = aligned_box({0, 0, 0}, {5, 4, 3});
  std::vector<TiltedBlock> solids{aligned_box({1, 1, 0}, {2.5, 2.5, 2})};
  for (int side = 0; side < 6; ++side) {
    Box<3> slab{{0, 0, 0}, {5, 4, 3}};
    const double at = side < 3 ? -0.7 : slab.max[side % 3];
    slab.min[side % 3] = at;
    slab.max[side % 3] = at + 0.7;
    solids.push_back(aligned_box(slab.min, slab.max));
  }
  expect_closed_form(read_quads(sides_of(solids), random), room, solids, random);
}

TEST(Shells, AFurnishedRoomOnALargerGroundPlaneIsFreeInside) {
  Random random(8);
  const TiltedBlock room = aligned_box({0, 0, 0}, {6, 4, 2.5});
  const TiltedBlock crate = aligned_box({2, 1, 0}, {3, 2, 1});
  std::vector<Quad> quads = sides_of({room, crate});
  quads.push_back({{{-1, -1, 0}, {7, -1, 0}, {7, 5, 0}, {-1, 5, 0}}});
  expect_closed_form(read_quads(quads, random), room, {crate}, random);
}

TEST(Shells, BoxesWithNoBottomAreSolid) {
  Random random(3);
  const std::vector solids{aligned_box({0, 0, 0}, {2, 2, 3}), aligned_box({5, 1, 0}, {7, 3, 2}),
                           aligned_box({2, 5, 0}, {4, 7, 2})};
  std::vector<Quad> quads = sides_of(solids);
  for (const int bottom : {16, 10, 4}) quads.erase(quads.begin() + bottom);
  ReadOptions options;
  expect_closed_form(read_quads(quads, random, options), {}, solids, random);
  options.free_point = {3.5, 3.5, 1};
  expect_closed_form(read_quads(quads, random, options), {}, solids, random);
  options.free_space = FreeSpace::outside;
  expect_closed_form(read_quads(quads, random, options), {}, solids, random);
}

TEST(Shells, AGroundSlabUnderAPostIsSolid) {
  Random random(4);
  const std::vector solids{aligned_box({0, 0, -1}, {9, 9, 0}),
                           aligned_box({4, 4, 0}, {4.2, 4.2, 2})};
  expect_closed_form(read_quads(sides_of(solids), random), {}, solids, random);
}

TEST(Shells, ASolidThatSharesAnEdgeWithItsRoomIsSolid) {
  Random random(6);
  const TiltedBlock room = aligned_box({0, 0, 0}, {6, 4, 2.5});
  for (const TiltedBlock& solid :
       {aligned_box({4.5, 0, 0}, {6, 1.5, 2.5}), aligned_box({4, 0, 0}, {6, 4, 1})}) {
    for (int i = 0; i < 3; ++i)
      expect_closed_form(read_quads(sides_of({room, solid}), random), room, {solid}, random);
  }
}

// The outer surface of a union of unit cubes, which are appended to `cubes`. `layers` run from the
// bottom up, and "#" marks a cube.
std::vector<Quad> one_shell(const std::vector<std::string>& layers, int width,
                            std::vector<TiltedBlock>& cubes) {
  std::vector<Quad> quads;
  for (int z = 0; z < std::ssize(layers); ++z) {
    for (int i = 0; i < std::ssize(layers[z]); ++i) {
      const auto [y, x] = std::div(i, width);
      const Point<3> low{1.0 * x, 1.0 * y, 1.0 * z};
      if (layers[z][i] == '#') cubes.push_back(aligned_box(low, low + Point<3>{1, 1, 1}));
    }
  }
  const std::vector<Quad> sides = sides_of(cubes);
  std::ranges::copy_if(sides, std::back_inserter(quads), [&](const Quad& side) {
    return std::ranges::count_if(sides, [&](const Quad& other) {
             return other[0] + other[2] == side[0] + side[2];
           }) == 1;
  });
  return quads;
}

TEST(Shells, AMazeOrAGroundWithPillarsIsSolidThoughItIsOneShell) {
  const std::string maze =
      "#######"
      "#   # #"
      "# # # #"
      "# #   #"
      "#######";
  const std::string pillars =
      "       "
      " #   # "
      "       "
      "   #   "
      "       ";
  const std::string ground(35, '#');
  Random random(7);
  for (const auto& layers :
       {std::vector{maze, maze}, {ground, maze, maze}, {ground, pillars, pillars, pillars}}) {
    std::vector<TiltedBlock> cubes;
    const std::vector<Quad> quads = one_shell(layers, 7, cubes);
    expect_closed_form(read_quads(quads, random), {}, cubes, random);
  }
}

TEST(Shells, AnAmbiguousSideGivesAWarningAndAFreePointResolvesIt) {
  Random random(5);
  const TiltedBlock outer = aligned_box({0, 0, 0}, {6, 6, 6});
  const TiltedBlock inner = aligned_box({0.7, 0.7, 0.7}, {5.3, 5.3, 5.3});
  const std::vector<Quad> quads = sides_of({outer, inner});
  EXPECT_NE(read_quads(quads, random).warnings.at(0).find("free_point"), std::string::npos);
  ReadOptions options;
  // Nearer to a surface than a cell is wide.
  options.free_point = {0.69, 3, 3};
  expect_closed_form(read_quads(quads, random, options), outer, {inner}, random);
  options.free_point = {0.71, 3, 3};
  const MapFile file = read_quads(quads, random, options);
  expect_closed_form(file, inner, {}, random);
  EXPECT_TRUE(file.warnings.empty());
  options.free_space = FreeSpace::outside;
  EXPECT_TRUE(test::complains("give only one", [&] { read_quads(quads, random, options); }));
  options.free_point = {7, 3, 3};
  EXPECT_TRUE(
      test::complains("not within the bounds", [&] { read_quads(quads, random, options); }));
}

}  // namespace
}  // namespace bubblecover
