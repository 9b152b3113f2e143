#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// The points that minimise a program whose balls may be soft, starting from its guess. They
/// satisfy the hard balls even if it stops early.
std::vector<double> solve_penalized(const Program& program, double tolerance);

}  // namespace bubblecover::detail
