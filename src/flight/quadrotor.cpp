#include "bubblecover/flight/quadrotor.hpp"

#include <cmath>
#include <stdexcept>

#include <Eigen/Geometry>

#include <fmt/format.h>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/options.hpp"

namespace bubblecover {
namespace {

using Eigen::Vector3d;

/// A vector and its first two derivatives in time.
struct VectorJet {
  Vector3d value;
  Vector3d first;
  Vector3d second;
};

VectorJet cross(const VectorJet& a, const VectorJet& b) {
  return {a.value.cross(b.value), a.first.cross(b.value) + a.value.cross(b.first),
          a.second.cross(b.value) + 2 * a.first.cross(b.first) + a.value.cross(b.second)};
}

VectorJet normalized(const VectorJet& vector, double time) {
  const double length = vector.value.norm();
  if (!(length > 1e-9)) {
    throw std::domain_error(
        fmt::format("at {:.3f} s the quadrotor falls freely or lies on its side, so it has no "
                    "attitude; set max_tilt_degrees",
                    time));
  }
  const Vector3d unit = vector.value / length;
  const double length_rate = unit.dot(vector.first);
  const Vector3d first = (vector.first - length_rate * unit) / length;
  const double length_acceleration = first.dot(vector.first) + unit.dot(vector.second);
  return {unit, first,
          (vector.second - 2 * length_rate * first - length_acceleration * unit) / length};
}

/// The horizontal unit vector to the left of the heading.
VectorJet left_of(const Trajectory& yaw, double time) {
  const double angle = evaluate(yaw, time)[0];
  const double rate = evaluate(yaw, time, 1)[0];
  const Vector3d ahead(portable::cos(angle), portable::sin(angle), 0);
  const Vector3d left(-ahead.y(), ahead.x(), 0);
  return {left, -rate * ahead, -evaluate(yaw, time, 2)[0] * ahead - rate * rate * left};
}

void require_dimension(const char* name, const Trajectory& trajectory, int dimension) {
  if (trajectory.dimension == dimension) return;
  throw std::invalid_argument(
      fmt::format("the {} is {}D; it must be {}D", name, trajectory.dimension, dimension));
}

}  // namespace

QuadrotorState quadrotor_state(const Trajectory& trajectory, const Trajectory& yaw, double time) {
  require_dimension("trajectory", trajectory, 3);
  require_dimension("yaw", yaw, 1);
  const auto derivative = [&](int d) { return Vector3d(evaluate(trajectory, time, d).data()); };
  const VectorJet thrust{derivative(2) + gravity * Vector3d::UnitZ(), derivative(3), derivative(4)};
  const VectorJet z = normalized(thrust, time);
  const VectorJet x = normalized(cross(left_of(yaw, time), z), time);
  const VectorJet y = cross(z, x);

  Eigen::Matrix3d rotation;
  rotation << x.value, y.value, z.value;
  Eigen::Quaterniond attitude(rotation);
  if (attitude.w() < 0) attitude.coeffs() *= -1;
  // The body rate about x is y' . z, and likewise for y and z in cyclic order.
  const auto rate_derivative = [](const VectorJet& a, const VectorJet& b) {
    return a.second.dot(b.value) + a.first.dot(b.first);
  };
  return {thrust.value.norm(),
          {attitude.w(), attitude.x(), attitude.y(), attitude.z()},
          {y.first.dot(z.value), z.first.dot(x.value), x.first.dot(y.value)},
          {rate_derivative(y, z), rate_derivative(z, x), rate_derivative(x, y)}};
}

std::array<double, 3> quadrotor_torque(const QuadrotorState& state,
                                       const std::array<double, 3>& inertia) {
  const Vector3d moments(inertia.data());
  const Vector3d rates(state.body_rates.data());
  const Vector3d torque = moments.cwiseProduct(Vector3d(state.angular_acceleration.data())) +
                          rates.cross(moments.cwiseProduct(rates));
  return {torque.x(), torque.y(), torque.z()};
}

Trajectory at_height(const Trajectory& level, double height) {
  require_dimension("trajectory", level, 2);
  Trajectory lifted{3, level.order, level.durations, {}};
  for (std::size_t i = 0; i < level.control_points.size(); i += 2) {
    lifted.control_points.insert(lifted.control_points.end(),
                                 {level.control_points[i], level.control_points[i + 1], height});
  }
  return lifted;
}

}  // namespace bubblecover
