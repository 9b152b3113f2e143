#pragma once

#include <array>
#include <vector>

#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::detail {

/// One coordinate of one Bezier segment, over a parameter from 0 to 1.
struct JointCurve {
  std::vector<double> points;

  static JointCurve of(const Trajectory& trajectory, std::size_t segment, int joint);

  double at(double parameter) const;
  /// With respect to the parameter.
  JointCurve derivative() const;
  std::array<JointCurve, 2> halves() const;
  /// The greatest magnitude of a control point, which bounds that of the curve.
  double bound() const;
};

/// Throws std::invalid_argument unless the trajectory is finite and of this dimension.
void check_joint_trajectory(const Trajectory& trajectory, std::size_t joints);

}  // namespace bubblecover::detail
