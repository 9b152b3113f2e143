#include "bubblecover/robot/model/detail/solid_octree.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>
#include <set>

#include "bubblecover/io/error.hpp"

namespace bubblecover::detail {
namespace {

// Above the root of 3 by far more than any rounding error.
constexpr double half_diagonal = std::numbers::sqrt3 + 5e-5;
constexpr std::size_t max_sample_points = 400'000;

[[noreturn]] void fail_too_large(const Solid& solid, double tolerance) {
  throw InputError(fmt::format(
      "a shape of {:.3g} m is too large to enclose in spheres to within {} m; check that it is in "
      "metres, or raise robot.sphere_tolerance",
      fmt::join(solid.box().size(), " x "), tolerance));
}

// Keeps one point in each cube of a grid.
void thin_out(std::vector<Point<3>>& points, double side) {
  std::set<std::array<double, 3>> taken;
  std::erase_if(points, [&](const Point<3>& p) {
    return !taken
                .insert({std::floor(p[0] / side), std::floor(p[1] / side), std::floor(p[2] / side)})
                .second;
  });
}

}  // namespace

SolidOctree::SolidOctree(const Solid& solid, double tolerance, const InputLimits& limits)
    : solid_(solid),
      tolerance_(tolerance),
      max_cubes_(std::min(1e7, static_cast<double>(limits.cells))),
      sample_half_side_(0.4 * std::min(tolerance, std::max(norm(solid.box().size()) / 4, 1e-6))),
      half_side_(sample_half_side_) {
  while (half_side_ < std::ranges::max(solid.box().size()) / 2 + 2 * sample_half_side_)
    half_side_ *= 2;
  add_cube(0.5 * (solid.box().min + solid.box().max));
}

void SolidOctree::add_cube(const Point<3>& center) {
  const auto [depth, inward] = solid_.depth(center);
  cubes_.push_back({center, depth, depth < 0 ? center - depth * inward : center});
}

std::size_t SolidOctree::split(Cube& cube, double half_side) {
  if (cube.children != 0) return cube.children;
  if (static_cast<double>(cubes_.size()) > max_cubes_) fail_too_large(solid_, tolerance_);
  cube.children = cubes_.size();
  const Box<3> centers =
      Box<3>{cube.center, cube.center}.inflated(Point<3>::filled(3, half_side / 2));
  for (int corner = 0; corner < 8; ++corner) add_cube(centers.corner(corner));
  return cube.children;
}

void SolidOctree::sample(Cube& cube, double half_side, std::vector<Point<3>>& points) {
  // The cubes just outside give the points of the surface, and above all of its edges.
  if (cube.depth < -half_diagonal * half_side - sample_half_side_) return;
  if (half_side == sample_half_side_ || cube.depth > half_diagonal * half_side) {
    if (cube.depth <= 0 || cube.depth > half_side) points.push_back(cube.nearest);
    if (points.size() > max_sample_points) fail_too_large(solid_, tolerance_);
    return;
  }
  const std::size_t children = split(cube, half_side);
  for (int child = 0; child < 8; ++child) sample(cubes_[children + child], half_side / 2, points);
}

std::vector<Point<3>> SolidOctree::sample_points() {
  std::vector<Point<3>> points;
  sample(cubes_[0], half_side_, points);
  if (points.empty()) points.push_back(cubes_[0].nearest);
  thin_out(points, sample_half_side_);
  return points;
}

// The recursion ends: once the cube's diagonal is within the margin, a sphere that holds its
// nearest point holds the cube too.
void SolidOctree::search(Cube& cube, double half_side, std::size_t first, double margin,
                         std::vector<Point<3>>& points) {
  const double reach = half_diagonal * half_side;
  if (cube.depth < -reach) return;
  const std::size_t end = nearby_.size();
  bool holds_nearest = false;
  bool holds_cube = false;
  for (std::size_t i = first; i < end && !holds_cube; ++i) {
    const Ball<3> sphere = nearby_[i];
    const double gap = distance(cube.center, sphere.center);
    if (gap > sphere.radius + reach) continue;
    holds_cube = gap + reach <= sphere.radius;
    holds_nearest =
        holds_nearest || distance(cube.nearest, sphere.center) <= sphere.radius - margin;
    nearby_.push_back(sphere);
  }
  if (!holds_cube && !holds_nearest && half_side <= sample_half_side_) {
    points.push_back(cube.nearest);
  } else if (!holds_cube) {
    const std::size_t children = split(cube, half_side);
    for (int child = 0; child < 8; ++child)
      search(cubes_[children + child], half_side / 2, end, margin, points);
  }
  nearby_.resize(end);
}

std::vector<Point<3>> SolidOctree::uncovered_points(const std::vector<Ball<3>>& spheres,
                                                    double margin) {
  std::vector<Point<3>> points;
  nearby_ = spheres;
  search(cubes_[0], half_side_, 0, margin, points);
  thin_out(points, sample_half_side_ / 2);
  return points;
}

}  // namespace bubblecover::detail
