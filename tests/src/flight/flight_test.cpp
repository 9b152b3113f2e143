#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <valarray>

#include <gtest/gtest.h>

#include "bubblecover/flight/quadrotor.hpp"
#include "bubblecover/flight/unicycle.hpp"
#include "bubblecover/flight/yaw.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {
namespace {

using std::numbers::pi;

/// One and a half turns of a helix of radius 2, or of a circle in 2D, at up to 3 m/s and 6 m/s^2.
Trajectory helix(int dimension) {
  Corridor corridor;
  for (int bubble = 0; bubble <= 24; ++bubble) {
    const std::array center{2 * std::cos(bubble * pi / 8), 2 * std::sin(bubble * pi / 8),
                            0.1 * bubble};
    corridor.goal.assign(center.begin(), center.begin() + dimension);
    if (bubble == 0) corridor.start = corridor.goal;
    corridor.centers.insert(corridor.centers.end(), corridor.goal.begin(), corridor.goal.end());
  }
  corridor.durations = corridor.radii = std::vector(25, 0.55);
  const TrajectoryOptions options{.objective = Objective::snap,
                                  .optimize_durations = true,
                                  .max_velocity = 3,
                                  .max_acceleration = 6};
  return optimize_trajectory(corridor, options).trajectory.value();
}

using State = std::valarray<double>;

/// Runge-Kutta steps that end on the junctions, where the inputs may jump.
template <typename Rate, typename Visit>
void integrate(const Trajectory& trajectory, State state, const Rate& rate, const Visit& visit) {
  constexpr double max_step = 0.002;
  double begin = 0;
  for (const double seconds : trajectory.durations) {
    const int steps = static_cast<int>(std::ceil(seconds / max_step));
    const double h = seconds / steps;
    for (int step = 0; step < steps; ++step) {
      const double time = begin + step * h;
      const State k1 = rate(time + 1e-12, state);
      const State k2 = rate(time + h / 2, state + h / 2 * k1);
      const State k3 = rate(time + h / 2, state + h / 2 * k2);
      const State k4 = rate(time + h - 1e-12, state + h * k3);
      state += h / 6 * (k1 + 2.0 * k2 + 2.0 * k3 + k4);
      visit(time + h, state);
    }
    begin += seconds;
  }
}

/// Newton's and Euler's equations for position, velocity, quaternion and body rates.
State rigid_body(const State& state, double thrust, const std::array<double, 3>& torque,
                 const std::array<double, 3>& inertia) {
  const auto [w, x, y, z] = std::array{state[6], state[7], state[8], state[9]};
  const auto [p, q, r] = std::array{state[10], state[11], state[12]};
  return {state[3],
          state[4],
          state[5],
          thrust * 2 * (x * z + w * y),
          thrust * 2 * (y * z - w * x),
          thrust * (1 - 2 * (x * x + y * y)) - 9.81,
          (-x * p - y * q - z * r) / 2,
          (w * p + y * r - z * q) / 2,
          (w * q + z * p - x * r) / 2,
          (w * r + x * q - y * p) / 2,
          (torque[0] + (inertia[1] - inertia[2]) * q * r) / inertia[0],
          (torque[1] + (inertia[2] - inertia[0]) * r * p) / inertia[1],
          (torque[2] + (inertia[0] - inertia[1]) * p * q) / inertia[2]};
}

TEST(Quadrotor, FollowsTheTrajectoryUnderThrustAndTorqueAlone) {
  const Trajectory flight = helix(3);
  const std::array inertia{1.4e-5, 1.7e-5, 2.9e-5};
  double worst = 0;
  for (const Trajectory& yaw : {yaw_between(flight, 0.5, -7), yaw_forward(flight)}) {
    const double half = evaluate(yaw, 0)[0] / 2;
    const State hovering{2, 0, 0, 0, 0, 0, std::cos(half), 0, 0, std::sin(half), 0, 0, 0};
    const auto rate = [&](double time, const State& state) {
      const QuadrotorState inputs = quadrotor_state(flight, yaw, time);
      return rigid_body(state, inputs.thrust, quadrotor_torque(inputs, inertia), inertia);
    };
    integrate(flight, hovering, rate, [&](double time, const State& state) {
      const auto goal = evaluate(flight, time);
      worst =
          std::max(worst, std::hypot(state[0] - goal[0], state[1] - goal[1], state[2] - goal[2]));
      const QuadrotorState planned = quadrotor_state(flight, yaw, time);
      const auto [w, x, y, z] = planned.attitude;
      ASSERT_NEAR(std::abs(w * state[6] + x * state[7] + y * state[8] + z * state[9]), 1, 1e-8);
      for (int i = 0; i < 3; ++i) ASSERT_NEAR(planned.body_rates[i], state[10 + i], 1e-5);
      const double heading = std::atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));
      ASSERT_NEAR(std::remainder(heading - evaluate(yaw, time)[0], 2 * pi), 0, 1e-9);
    });
  }
  EXPECT_LT(worst, 0.01);
  RecordProperty("worst_distance", ::testing::PrintToString(worst));
  RecordProperty("seconds", ::testing::PrintToString(duration(flight)));
}

TEST(Quadrotor, PitchesByAnEighthOfATurnToAccelerateAtOneG) {
  const Trajectory flight = at_height({2, 2, {1}, {0, 0, 0, 0, 9.81 / 2, 0}}, 1);
  const QuadrotorState state = quadrotor_state(flight, yaw_between(flight, 0, 0), 0.5);
  EXPECT_NEAR(state.thrust, 9.81 * std::sqrt(2), 1e-12);
  EXPECT_NEAR(state.attitude[0], std::cos(pi / 8), 1e-12);
  EXPECT_NEAR(state.attitude[2], std::sin(pi / 8), 1e-12);
}

TEST(Quadrotor, HasNoAttitudeInFreeFall) {
  const Trajectory fall{3, 2, {1}, {0, 0, 0, 0, 0, 0, 0, 0, -9.81 / 2}};
  EXPECT_THROW(quadrotor_state(fall, yaw_between(fall, 0, 0), 0.5), std::domain_error);
  EXPECT_THROW(quadrotor_state(fall, fall, 0.5), std::invalid_argument);
}

TEST(Yaw, TurnsAlongTheLeastJerkQuintic) {
  const Trajectory flight = helix(2);
  const Trajectory yaw = yaw_between(flight, 1, 3);
  EXPECT_EQ(yaw.durations, flight.durations);
  EXPECT_NEAR(evaluate(yaw, duration(yaw) / 4)[0], 1 + 2 * 53.0 / 512, 1e-3);
}

TEST(Yaw, FacesForwardThroughMoreThanAFullTurn) {
  const Trajectory flight = helix(3);
  const Trajectory yaw = yaw_forward(flight);
  EXPECT_GT(evaluate(yaw, duration(yaw))[0] - evaluate(yaw, 0)[0], 2.5 * pi);
  for (int sample = 1; sample < 100; ++sample) {
    const double time = duration(flight) * sample / 100;
    const auto velocity = evaluate(flight, time, 1);
    const double heading = std::atan2(velocity[1], velocity[0]);
    EXPECT_NEAR(std::remainder(heading - evaluate(yaw, time)[0], 2 * pi), 0, 0.4);
  }
}

TEST(Yaw, KeepsItsHeadingInAClimb) {
  const Trajectory flight{3, 1, {1, 1}, {0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1, 1}};
  EXPECT_NEAR(evaluate(yaw_forward(flight), 0.5)[0], pi / 2, 1e-12);
}

TEST(Unicycle, FollowsTheTrajectoryUnderSpeedAndTurnRateAlone) {
  const Trajectory drive = helix(2);
  const auto rate = [&](double time, const State& state) {
    const UnicycleState inputs = unicycle_state(drive, time);
    return State{inputs.speed * std::cos(state[2]), inputs.speed * std::sin(state[2]),
                 inputs.turn_rate};
  };
  const State parked{2, 0, unicycle_state(drive, 0).heading};
  integrate(drive, parked, rate, [&](double time, const State& state) {
    const auto goal = evaluate(drive, time);
    ASSERT_LT(std::hypot(state[0] - goal[0], state[1] - goal[1]), 1e-5);
  });
}

TEST(Unicycle, HasAHeadingAndATurnRateAtRest) {
  const Trajectory drive = helix(2);
  const double end = duration(drive);
  for (const auto& [rest, near] : {std::pair{0.0, 1e-6}, {end, end - 1e-6}}) {
    EXPECT_EQ(unicycle_state(drive, rest).speed, 0);
    EXPECT_NEAR(unicycle_state(drive, rest).heading, unicycle_state(drive, near).heading, 1e-4);
    EXPECT_NEAR(unicycle_state(drive, rest).turn_rate, unicycle_state(drive, near).turn_rate, 1e-4);
  }
}

}  // namespace
}  // namespace bubblecover
