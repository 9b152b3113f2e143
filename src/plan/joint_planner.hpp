#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

// The default planner for joint space: two random trees of proved edges, and then shortening. With
// `Stop::budget` it plans again and again, and keeps the shortest path. Each function takes a
// builder that has begun with `budget`, and reuses this thread's memory.
namespace bubblecover {

struct JointPlannerOptions {
  std::uint64_t seed = 0;
  /// As in GuidedOptions. 1 keeps the first path.
  double min_gain = 0.001;
  /// With `Stop::budget`, it starts no new search in the last so many queries.
  std::int64_t spare_queries = 0;
};

/// For a JointSpace. Returns the path's corners as [corner][joint], or nothing if the budget ran
/// out. The last is the goal, give or take whole turns of continuous joints.
std::vector<double> plan_joint_path(CoverBuilder<any_dimension>& builder, const Budget& budget,
                                    const JointPlannerOptions& options);

/// For any other field. It leaves the balls that prove its edges in the cover. Returns false if it
/// gave up with budget left, so that a complete search can settle whether there is a path. It does
/// so only in up to three dimensions.
bool grow_joint_trees(CoverBuilder<any_dimension>& builder, const Budget& budget,
                      const JointPlannerOptions& options);

}  // namespace bubblecover
