#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/certificate.hpp"
#include "bubblecover/trajectory/detail/spline.hpp"

namespace bubblecover::detail {

/// The derivative of a program's optimal cost with respect to the logarithm of each duration, from
/// the optimal points and multipliers. Needs an order of at least 2 * continuity + 1.
std::vector<double> duration_gradient(const Spline& spline, const Program& program,
                                      Objective objective, const std::vector<double>& points,
                                      const Multipliers& multipliers);

}  // namespace bubblecover::detail
