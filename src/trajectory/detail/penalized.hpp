#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/certificate.hpp"

namespace bubblecover::detail {

struct PenalizedSolution {
  std::vector<double> points;
  double cost = 0;
  Multipliers multipliers;
};

/// Minimises a program whose balls may be soft, starting from its guess. It computes no lower
/// bound. The cost includes the penalties. The points satisfy the hard balls even if it stops
/// early.
PenalizedSolution solve_penalized(const Program& program, double tolerance);

}  // namespace bubblecover::detail
