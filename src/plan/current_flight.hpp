#pragma once

#include "bubblecover/trajectory/detail/request.hpp"

namespace bubblecover {

/// The trajectory that the robot is flying, and how far it has come.
struct CurrentFlight {
  const Trajectory& trajectory;
  double time;

  /// Throws std::invalid_argument unless both are usable in a space of `dimension`, and `options`
  /// leave the initial state to them.
  void check(int dimension, const TrajectoryOptions& options) const;

  /// `options` with as much of the robot's velocity and acceleration as their continuity asks for.
  TrajectoryOptions with_state(TrajectoryOptions options) const;

  /// The request for options that `with_state` gave. It adds the higher derivatives.
  detail::Request request_for(const TrajectoryOptions& options) const;

  /// What is left to fly, in the order that `request` asks for. It has no segments if it lacks the
  /// continuity or breaks a limit.
  Trajectory admissible_rest(const detail::Request& request) const;
};

}  // namespace bubblecover
