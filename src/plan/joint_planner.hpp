#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover {

struct JointPlannerOptions {
  std::uint64_t seed = 0;
  /// As in GuidedOptions. 1 keeps the first path.
  double min_gain = 0.001;
};

/// The default planner for joint space. The builder must have begun on a JointSpace. Returns the
/// corners of a proved and shortened path as [corner][joint], or nothing if the budget ran out.
/// The last corner is the goal, but for whole turns of continuous joints.
std::vector<double> plan_joint_path(CoverBuilder<any_dimension>& builder,
                                    const JointPlannerOptions& options);

}  // namespace bubblecover
