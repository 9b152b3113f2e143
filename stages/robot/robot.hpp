#pragma once

#include <memory>

#include "bubblecover/stages/fit/any_field.hpp"
#include "bubblecover/stages/options/log.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// A robot in a map. It gives the space to plan in, and audits trajectories. It is immutable.
class Robot {
 public:
  virtual ~Robot() = default;

  /// The field of the robot's configurations, given an exact or a fitted field of the map.
  virtual AnyField space(const MapField& field) const = 0;
  /// A configuration is free where the value of `space` is above this.
  virtual double margin() const = 0;

  /// Metres by which its body extends around its centre point or centre lines.
  virtual double radius() const = 0;
  /// The least distance from that point or those lines to the map's own geometry during a
  /// trajectory in `space`. The true value is at most `tolerance` lower.
  virtual double least_distance(const Trajectory& trajectory, double tolerance) const = 0;
};

/// The options of one kind of robot. `robot_kinds` in pipeline/config/sections.cpp lists the kinds.
class RobotStage {
 public:
  virtual ~RobotStage() = default;

  virtual void declare(OptionSet& options) = 0;
  /// Puts the robot in the map whose exact field is given. Throws InputError if it does not fit.
  virtual std::shared_ptr<const Robot> place(const MapField& exact, double robot_radius,
                                             const Log& log) const = 0;
};

}  // namespace bubblecover
