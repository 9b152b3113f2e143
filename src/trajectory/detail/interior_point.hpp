#pragma once

#include <optional>
#include <vector>

#include "bubblecover/trajectory/detail/certificate.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// Points strictly inside every ball: the guess if it is, or else the result of a phase-one
/// (feasibility) solve. Empty if none is found.
std::optional<std::vector<double>> find_interior(const Program& program);

/// Minimises the program by a primal-dual interior-point method, from strictly feasible points.
ProgramSolution solve_interior_point(const Program& program, const ProgramSolution& start,
                                     const TrajectoryOptions& options);

}  // namespace bubblecover::detail
