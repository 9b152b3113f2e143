#pragma once

#include "bubblecover/field/field.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

/// The least value of an exact field along a whole trajectory, found by branch and bound and not by
/// sampling. The result is the field's value at a point of the curve, and no point of the curve is
/// more than `tolerance` lower. The bound holds for true distances only, not for fitted fields.
template <int Dim>
double least_distance(const Field<Dim>& exact, const Trajectory& trajectory, double tolerance);

}  // namespace bubblecover
