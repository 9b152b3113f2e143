#pragma once

#include "bubblecover/pipeline/experiment/experiment.hpp"

// The files that `plan` writes.
namespace bubblecover {

/// The command-line flags that request them, not yet validated.
struct PlanFiles {
  std::string samples;
  std::string bezier;
  std::string crazyflie;
  std::string ros1;
  std::string ros2;
  std::string picture;
  double rate = 100;
  std::string vehicle;
  std::string yaw_degrees;
  bool face_forward = false;
  std::optional<double> height;
};

/// Throws InputError if the flags do not fit each other, the map or the planner.
void check_plan_files(const PlanFiles& files, const Experiment& experiment);

/// `trial` is as `plan --json` prints it. Without a trajectory, only the picture is written.
void write_plan_files(const PlanFiles& files, const Experiment& experiment, const Json& trial,
                      const Log& log);

}  // namespace bubblecover
