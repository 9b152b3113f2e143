#pragma once

#include <span>

#include "bubblecover/baseline/detail/problem.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {

/// Draws `out` uniformly from `box`.
void draw_from(const Box<any_dimension>& box, Random& random, std::span<double> out);

/// The positions within a problem's bounds that a path shorter than some `length` could pass: a
/// spheroid with its foci at the start and the goal. `length` may be infinite.
class InformedSet {
 public:
  /// The problem must outlive the set.
  explicit InformedSet(const Problem& problem);

  /// The volume of the spheroid or of the bounds, whichever is less.
  double volume(double length) const;

  /// Draws `out` uniformly from the set. If that keeps failing, as it can in many dimensions, `out`
  /// is from the bounds instead.
  void draw(double length, Random& random, std::span<double> out) const;

 private:
  double minor_radius(double length) const;
  void draw_from_spheroid(double length, Random& random, std::span<double> out) const;
  bool contains(Position position, double length) const;

  const Problem* problem_;
  double shortest_;
  Point<any_dimension> center_;
  /// The unit vector from start to goal.
  Point<any_dimension> axis_;
  double bounds_volume_;
  double unit_ball_volume_;
};

}  // namespace bubblecover::detail
