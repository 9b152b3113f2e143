#include "bubblecover/pipeline/output/flight_csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cstdint>
#include <string>

#include "bubblecover/flight/quadrotor.hpp"
#include "bubblecover/flight/unicycle.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover {
namespace {

void append_numbers(std::vector<double>& row, std::span<const double> numbers) {
  // Adding zero drops the sign of -0.
  for (const double number : numbers) row.push_back(number + 0.0);
}

void write_numbers(const std::vector<double>& row, std::ostream& out) {
  out << fmt::format("{}\n", fmt::join(row, ","));
}

std::string samples_header(int dimension, Vehicle vehicle) {
  std::string header = "t";
  for (const char* prefix : {"", "v", "a"}) {
    for (int axis = 0; axis < dimension; ++axis)
      header += fmt::format(",{}{}", prefix, "xyz"[axis]);
  }
  if (vehicle == Vehicle::unicycle) header += ",heading,speed,turn_rate";
  if (vehicle == Vehicle::quadrotor) {
    header += ",yaw,thrust,qw,qx,qy,qz,omega_x,omega_y,omega_z,alpha_x,alpha_y,alpha_z";
  }
  return header;
}

std::vector<double> sample_row(const Trajectory& trajectory, const Trajectory& yaw, Vehicle vehicle,
                               double time) {
  std::vector<double> row{time};
  for (int derivative = 0; derivative < 3; ++derivative) {
    append_numbers(row, evaluate(trajectory, time, derivative));
  }
  if (vehicle == Vehicle::unicycle) {
    const UnicycleState state = unicycle_state(trajectory, time);
    append_numbers(row, std::array{state.heading, state.speed, state.turn_rate});
  } else if (vehicle == Vehicle::quadrotor) {
    const QuadrotorState state = quadrotor_state(trajectory, yaw, time);
    append_numbers(row, std::array{evaluate(yaw, time)[0], state.thrust});
    append_numbers(row, state.attitude);
    append_numbers(row, state.body_rates);
    append_numbers(row, state.angular_acceleration);
  }
  return row;
}

/// Each axis's Taylor coefficients at the beginning of a segment.
void append_coefficients(std::vector<double>& row, const Trajectory& trajectory,
                         std::size_t index) {
  const auto points = trajectory.segment(index);
  const Trajectory piece{trajectory.dimension,
                         trajectory.order,
                         {trajectory.durations[index]},
                         {points.begin(), points.end()}};
  for (int axis = 0; axis < piece.dimension; ++axis) {
    double factorial = 1;
    for (int power = 0; power <= crazyflie_order; factorial *= ++power) {
      row.push_back(evaluate(piece, 0, power)[axis] / factorial);
    }
  }
}

}  // namespace

void write_samples_csv(const Trajectory& trajectory, const Trajectory& yaw, Vehicle vehicle,
                       double rate, std::ostream& out) {
  out << samples_header(trajectory.dimension, vehicle) << '\n';
  const double end = duration(trajectory);
  // Skip a last tick that differs from the end only by rounding, since it would repeat the goal.
  for (std::int64_t tick = 0; static_cast<double>(tick) < end * rate * (1 - 1e-12); ++tick) {
    write_numbers(sample_row(trajectory, yaw, vehicle, static_cast<double>(tick) / rate), out);
  }
  write_numbers(sample_row(trajectory, yaw, vehicle, end), out);
}

void write_crazyflie_csv(const Trajectory& trajectory, const Trajectory& yaw, std::ostream& out) {
  // Crazyswarm2's loader fails on a file with one row.
  if (trajectory.segments() == 1) {
    write_crazyflie_csv(detail::halved(trajectory), detail::halved(yaw), out);
    return;
  }
  out << "duration";
  for (const char* name : {"x", "y", "z", "yaw"}) {
    for (int power = 0; power <= crazyflie_order; ++power) out << ',' << name << '^' << power;
  }
  out << '\n';
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    std::vector<double> row{trajectory.durations[index]};
    append_coefficients(row, trajectory, index);
    append_coefficients(row, yaw, index);
    write_numbers(row, out);
  }
}

}  // namespace bubblecover
