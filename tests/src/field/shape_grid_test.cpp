#include "bubblecover/field/detail/shape_grid.hpp"

#include <gtest/gtest.h>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "support/brute_force.hpp"
#include "support/simd.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Box<Dim> box_around(const Point<Dim>& center, double half_side) {
  return Box<Dim>{center, center}.inflated(Point<Dim>::filled(Dim, half_side));
}

// Two triangles for each square of the unit square, mapped into space by `surface`.
template <class Surface>
std::vector<Facet<3>> tessellate(int squares, Surface surface) {
  std::vector<Facet<3>> facets;
  const auto at = [&](int u, int v) { return surface(1.0 * u / squares, 1.0 * v / squares); };
  for (int u = 0; u < squares; ++u) {
    for (int v = 0; v < squares; ++v) {
      facets.push_back({at(u, v), at(u + 1, v), at(u + 1, v + 1)});
      facets.push_back({at(u, v), at(u + 1, v + 1), at(u, v + 1)});
    }
  }
  return facets;
}

std::vector<Facet<3>> rough_slope(int squares, const Point<3>& center) {
  return tessellate(squares, [&](double u, double v) {
    return center + Point<3>{2 * u - 1, 2 * v - 1, 0.6 * (u - v) + 0.01 * std::sin(9e3 * u * v)};
  });
}

// Every other position is on a lattice, where shapes tie and cells meet.
Point<3> draw_position(const Box<3>& bounds, int number, Random& random) {
  Point<3> offset = random.point_in(box_around<3>({}, 0.49));
  for (int axis = 0; axis < 3; ++axis) {
    if (number % 2 == 0) offset[axis] = std::trunc(16 * offset[axis]) / 16;
    offset[axis] = (offset[axis] + 0.5) * bounds.size()[axis];
  }
  return bounds.min + offset;
}

void expect_the_bits_of_a_full_scan(const std::vector<Facet<3>>& facets, const Box<3>& bounds) {
  const detail::ShapeGrid<3> grid({detail::pack_facets<3>(facets)}, bounds);
  std::vector<detail::ShapeTree> leaves;
  for (auto rest = std::span(facets); !rest.empty(); rest = rest.subspan(8)) {
    leaves.push_back(detail::pack_facets<3>(rest.first(8)));
  }
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const Point<3> point = draw_position(bounds, i, random);
    double expected = bounds.depth(point);
    for (const detail::ShapeTree& leaf : leaves) {
      expected = std::min(expected, detail::distance_to_shapes({&leaf, 1}, point.data(), 1e9));
    }
    ASSERT_EQ(grid.distance(point, bounds.depth(point), nullptr), expected);
  }
}

TEST(ShapeGrid, GivesTheBitsOfAFullScanOverADenseMesh) {
  // Enough leaves for a build on several threads.
  expect_the_bits_of_a_full_scan(rough_slope(66, {}), box_around<3>({}, 1.5));
}

TEST(ShapeGrid, GivesTheBitsOfAFullScanFarFromTheOrigin) {
  const Point<3> center{5e5, 5e6, 100};
  expect_the_bits_of_a_full_scan(rough_slope(16, center), box_around(center, 1.5));
}

TEST(ShapeGrid, GivesTheBitsOfAFullScanInThinAndInHugeBounds) {
  expect_the_bits_of_a_full_scan(rough_slope(16, {}), {{-2, -2, 0}, {2, 2, 1e-3}});
  expect_the_bits_of_a_full_scan(rough_slope(30, {}), box_around<3>({}, 200));
}

TEST(ShapeGrid, MatchesBruteForceWhereAllShapesAreEquallyNear) {
  Map<3> map;
  map.bounds = box_around<3>({}, 1.2);
  map.facets = tessellate(30, [](double u, double v) {
    const double ring = std::sin(M_PI * v);
    return Point<3>{ring * std::cos(2 * M_PI * u), ring * std::sin(2 * M_PI * u),
                    std::cos(M_PI * v)};
  });
  const auto field = make_exact_field(map);
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    const Point<3> point = std::pow(random.uniform(0, 1), 3) * random.direction<3>();
    ASSERT_NEAR(field->distance(point), test::brute_force_distance(map, point), 1e-11);
  }
}

TEST(ShapeGrid, MatchesBruteForceForPointsWithARadiusAmongOtherShapes) {
  Random random(3);
  Map<2> map;
  map.bounds = box_around<2>({}, 5);
  map.point_radius = 0.2;
  for (int i = 0; i < 100; ++i) {
    map.points.push_back(random.point_in(box_around<2>({}, 5.5)));
    map.balls.push_back({random.point_in(map.bounds), 0.05});
  }
  const auto field = make_exact_field(map);
  for (int i = 0; i < 5000; ++i) {
    const Point<2> point = random.point_in(map.bounds);
    double expected = map.bounds.depth(point);
    for (const Point<2>& other : map.points)
      expected = std::min(expected, distance(point, other) - 0.2);
    for (const Ball<2>& ball : map.balls)
      expected = std::min(expected, distance(point, ball.center) - 0.05);
    ASSERT_NEAR(field->distance(point), std::max(expected, 0.0), 1e-11);
  }
}

TEST(ShapeGrid, GivesTheSameGradientsWhicheverInstructionSetBuildsIt) {
  Map<3> map;
  map.bounds = box_around<3>({}, 1.5);
  map.facets = rough_slope(12, {});
  test::expect_same_on_every_target([&] {
    const auto field = make_exact_field(map);
    Random random(4);
    std::vector<double> values;
    for (int i = 0; i < 2000; ++i) {
      Point<3> gradient;
      values.push_back(
          field->distance_and_gradient(draw_position(map.bounds, i, random), gradient));
      values.insert(values.end(), gradient.begin(), gradient.end());
    }
    return values;
  });
}

}  // namespace
}  // namespace bubblecover
