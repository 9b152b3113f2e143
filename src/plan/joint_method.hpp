#pragma once

#include "bubblecover/plan/bubble_method.hpp"

namespace bubblecover {

class JointSpace;

/// `BubbleMethod::run` on a JointSpace. The default planner or the method's sampler gives a proved
/// polyline, from which the trajectory is made.
BubbleResult run_in_joint_space(const BubbleMethod<any_dimension>& method, const JointSpace& space,
                                const Query<any_dimension>& query,
                                CoverBuilder<any_dimension>& builder, const Budget& budget);

}  // namespace bubblecover
