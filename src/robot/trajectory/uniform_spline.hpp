#pragma once

#include "bubblecover/robot/trajectory/rate_limits.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::timing {

/// Makes uniform B-splines of one degree, as Bezier segments of one order. If the spline's points
/// are samples of a motion, its velocity and acceleration are averages of that motion's, and so
/// keep the same limits.
class UniformSpline {
 public:
  UniformSpline(int degree, int order);

  int degree() const { return degree_; }

  /// From rest at the first of `poses` to rest at the last, with segments of one second. Segment i
  /// lies in the convex hull of poses i + 1 - degree to i + 1, as far as they exist.
  Trajectory through(std::span<const double> poses, int joints) const;

 private:
  int degree_;
  int order_;
  /// Of the spline's points in each Bezier point, as [order + 1][degree + 1].
  std::vector<std::vector<double>> weights_;
};

/// Gives all segments the least common duration at which each control point of the velocity and the
/// acceleration keeps the limits. The whole curve then keeps them too.
void scale_to_limits(Trajectory& trajectory, const RateLimits& limits);

}  // namespace bubblecover::timing
