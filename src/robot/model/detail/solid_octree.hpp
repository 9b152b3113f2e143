#pragma once

#include <deque>
#include <span>
#include <vector>

#include "bubblecover/io/limits.hpp"
#include "bubblecover/robot/model/detail/solid.hpp"

namespace bubblecover::detail {

/// Cubes around a solid, which are split on demand and keep their distance to it.
class SolidOctree {
 public:
  SolidOctree(const Solid& solid, double tolerance, const InputLimits& limits);

  /// Points of the solid: about the tolerance apart on its surface, and sparser inside.
  std::vector<Point<3>> sample_points();

  /// Points of the solid that are not at least `margin` deep in any sphere. If there is none, each
  /// cube either misses the solid or lies within one sphere, which proves that the solid is
  /// covered.
  std::vector<Point<3>> uncovered_points(const std::vector<Ball<3>>& spheres, double margin);

 private:
  struct Cube {
    Point<3> center;
    double depth = 0;
    /// The solid's nearest point to the centre.
    Point<3> nearest;
    /// The first of eight, or 0.
    std::size_t children = 0;
  };

  void add_cube(const Point<3>& center);
  std::size_t split(Cube& cube, double half_side);
  void sample(Cube& cube, double half_side, std::vector<Point<3>>& points);
  void search(Cube& cube, double half_side, std::size_t first, double margin,
              std::vector<Point<3>>& points);

  const Solid& solid_;
  double tolerance_;
  double max_cubes_;
  double sample_half_side_;
  double half_side_;
  std::deque<Cube> cubes_;
  /// The spheres that touch each of the cubes being searched, as a stack.
  std::vector<Ball<3>> nearby_;
};

}  // namespace bubblecover::detail
