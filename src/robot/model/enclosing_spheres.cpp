#include "bubblecover/robot/model/enclosing_spheres.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/robot/model/detail/point_cover.hpp"
#include "bubblecover/robot/model/detail/solid_octree.hpp"

// A sphere whose radius is its centre's signed depth in the solid, plus the tolerance, sticks out
// by no more than the tolerance. So only the centres are to be chosen. They are fitted to sample
// points. An octree then proves that the solid is covered, or else finds more points to cover.
namespace bubblecover {

EnclosingSpheres enclose_in_spheres(const CollisionShape& shape, double tolerance,
                                    const InputLimits& limits) {
  if (!(tolerance >= 1e-4 && tolerance <= 1e3))
    throw InputError(
        fmt::format("robot.sphere_tolerance is {}; it must be from 0.0001 to 1000", tolerance));
  if (shape.kind == CollisionShape::Kind::sphere) return {{{{}, shape.half_size[0]}}};

  // Points are covered with more margin than the proof asks for, so that it soon finds no more.
  constexpr int rounds_of_improvement = 3;
  const detail::Solid solid(shape);
  detail::SolidOctree octree(solid, tolerance, limits);
  detail::PointCover cover(solid, tolerance, 0.06 * tolerance);
  std::vector<Point<3>> points = octree.sample_points();
  for (int round = 0; !points.empty(); ++round) {
    cover.add_points(points);
    if (round > 0) cover.repair_by_moving();
    cover.repair_by_adding();
    if (round < rounds_of_improvement) cover.reduce(round == 0 ? 30 : 10);
    points = octree.uncovered_points(cover.spheres(), 0.02 * tolerance);
  }
  return {cover.spheres(), solid.has_holes()};
}

}  // namespace bubblecover
