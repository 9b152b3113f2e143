#pragma once

#include <optional>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {

/// A start and a goal that are provably connected, found with no planner and in any dimension. The
/// start is uniform where the field is above `clearance`. The goal is the end of a hit-and-run walk
/// from it, so it is seldom behind a narrow passage. All along the walk the field is above half of
/// `clearance`, which is first raised to at least a 10,000th of the bounds' diagonal. Empty if
/// 100,000 draws find no start, or none of 100 walks ends `min_distance` or more from its start.
std::optional<Query<any_dimension>> draw_joined_query(const Field<any_dimension>& field,
                                                      Random& random, double clearance,
                                                      double min_distance);

}  // namespace bubblecover
