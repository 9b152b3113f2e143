#include "bubblecover/geometry/random.hpp"
#include "bubblecover/robot/model/enclosing_spheres.hpp"
#include "support/files.hpp"

namespace bubblecover::test {
namespace {

constexpr double tolerance = 0.01;

Point<3> nearest_in(const Box<3>& box, Point<3> point) {
  for (int axis = 0; axis < 3; ++axis)
    point[axis] = std::clamp(point[axis], box.min[axis], box.max[axis]);
  return point;
}

// `nearest` gives the solid's nearest point, in closed form.
template <class Nearest>
void expect_enclosed(const std::vector<Ball<3>>& spheres, const Nearest& nearest) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const Point<3> inside = nearest(random.point_in(Box<3>{{-0.1, -0.1, -0.1}, {0.1, 0.1, 0.1}}));
    ASSERT_TRUE(std::ranges::any_of(spheres, [&](const Ball<3>& each) {
      return distance(each.center, inside) <= each.radius;
    }));
    const auto& [center, radius] = spheres[i % spheres.size()];
    const Point<3> outermost = center + radius * random.direction<3>();
    ASSERT_LE(distance(outermost, nearest(outermost)), tolerance);
  }
}

std::vector<Facet<3>> faces_of(const Box<3>& box) {
  std::vector<Facet<3>> faces;
  for (const auto& [a, b, c, d] : {std::array{0, 2, 3, 1},
                                   {4, 5, 7, 6},
                                   {0, 1, 5, 4},
                                   {2, 6, 7, 3},
                                   {0, 4, 6, 2},
                                   {1, 3, 7, 5}}) {
    faces.push_back({box.corner(a), box.corner(b), box.corner(c)});
    faces.push_back({box.corner(a), box.corner(c), box.corner(d)});
  }
  return faces;
}

EnclosingSpheres enclose(const std::vector<Facet<3>>& faces) {
  return enclose_in_spheres({.kind = CollisionShape::Kind::mesh,
                             .triangles = std::make_shared<std::vector<Facet<3>>>(faces)},
                            tolerance);
}

TEST(EnclosingSpheres, HoldBoxesThickAndFlat) {
  for (const Point<3>& half :
       {Point<3>{0.04, 0.05, 0.07}, {0.05, 0.05, 0}, {0.001, 0.001, 0.08}, {}}) {
    expect_enclosed(enclose_in_spheres({CollisionShape::Kind::box, {}, half}, tolerance).spheres,
                    [&](const Point<3>& point) {
                      return nearest_in({-1 * half, half}, point);
                    });
  }
}

TEST(EnclosingSpheres, HoldACylinder) {
  expect_enclosed(
      enclose_in_spheres({CollisionShape::Kind::cylinder, {}, {0.04, 0.04, 0.07}}, tolerance)
          .spheres,
      [](const Point<3>& p) {
        const double factor = std::min(1.0, 0.04 / std::hypot(p[0], p[1]));
        return Point<3>{factor * p[0], factor * p[1], std::clamp(p[2], -0.07, 0.07)};
      });
}

TEST(EnclosingSpheres, HoldTheInsideOfAMeshWithAHoleAndAFlippedFace) {
  const Box<3> box{{-0.05, -0.05, -0.05}, {0.05, 0.05, 0.06}};
  std::vector<Facet<3>> faces = faces_of(box);
  faces.resize(10);
  std::swap(faces[2][0], faces[2][1]);
  const EnclosingSpheres fit = enclose(faces);
  EXPECT_TRUE(fit.has_holes);
  expect_enclosed(fit.spheres, [&](const Point<3>& point) { return nearest_in(box, point); });
}

TEST(EnclosingSpheres, FollowANonConvexMeshOfOverlappingParts) {
  const Box<3> first{{-0.08, -0.08, -0.02}, {0.08, -0.03, 0.02}};
  const Box<3> second{{-0.07, -0.07, -0.03}, {-0.02, 0.08, 0.03}};
  std::vector<Facet<3>> faces = faces_of(first);
  for (const Facet<3>& face : faces_of(second)) faces.push_back(face);
  const EnclosingSpheres fit = enclose(faces);
  EXPECT_FALSE(fit.has_holes);
  expect_enclosed(fit.spheres, [&](const Point<3>& p) {
    return nearest_in(
        distance(p, nearest_in(first, p)) < distance(p, nearest_in(second, p)) ? first : second, p);
  });
}

TEST(EnclosingSpheres, RefuseAShapeInMillimetres) {
  EXPECT_TRUE(complains("in metres", [] {
    enclose_in_spheres({CollisionShape::Kind::box, {}, {50, 50, 50}}, tolerance, {.cells = 10'000});
  }));
}

}  // namespace
}  // namespace bubblecover::test
