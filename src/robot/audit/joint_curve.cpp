#include "bubblecover/robot/audit/joint_curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace bubblecover::detail {

JointCurve JointCurve::of(const Trajectory& trajectory, std::size_t segment, int joint) {
  JointCurve curve{std::vector<double>(trajectory.order + 1)};
  for (int k = 0; k <= trajectory.order; ++k)
    curve.points[k] = trajectory.segment(segment)[k * trajectory.dimension + joint];
  return curve;
}

double JointCurve::at(double parameter) const {
  if (parameter == 1) return points.back();
  std::vector<double> left = points;
  for (std::size_t size = left.size() - 1; size > 0; --size) {
    for (std::size_t k = 0; k < size; ++k) left[k] += parameter * (left[k + 1] - left[k]);
  }
  return left[0];
}

JointCurve JointCurve::derivative() const {
  const std::size_t order = points.size() - 1;
  JointCurve rate{std::vector<double>(std::max<std::size_t>(order, 1))};
  for (std::size_t k = 0; k < order; ++k)
    rate.points[k] = static_cast<double>(order) * (points[k + 1] - points[k]);
  return rate;
}

std::array<JointCurve, 2> JointCurve::halves() const {
  std::array<JointCurve, 2> both{*this, *this};
  std::vector<double>& second = both[1].points;
  for (std::size_t level = 1; level < points.size(); ++level) {
    for (std::size_t k = 0; k + level < points.size(); ++k)
      second[k] = (second[k] + second[k + 1]) / 2;
    both[0].points[level] = second[0];
  }
  return both;
}

double JointCurve::bound() const {
  const auto [least, greatest] = std::ranges::minmax(points);
  return std::max(-least, greatest);
}

void check_joint_trajectory(const Trajectory& trajectory, std::size_t joints) {
  const std::size_t values = trajectory.segments() * (trajectory.order + 1) * joints;
  if (std::cmp_not_equal(trajectory.dimension, joints) || trajectory.order < 0 ||
      trajectory.control_points.size() != values) {
    throw std::invalid_argument(fmt::format(
        "the trajectory must have order + 1 control points in each segment, each with a value for "
        "all {} joints",
        joints));
  }
  if (!std::ranges::all_of(trajectory.control_points, [](double x) { return std::isfinite(x); }))
    throw std::invalid_argument("the trajectory has a control point that is not finite");
}

}  // namespace bubblecover::detail
