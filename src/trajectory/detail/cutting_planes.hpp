#pragma once

#include "bubblecover/trajectory/detail/certificate.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// Minimises a sum of norms by Kelley's cutting planes, with Clp for the linear programs. Their
/// solutions lie outside the balls, so each is moved towards the strictly feasible `start` until it
/// is feasible.
ProgramSolution solve_cutting_planes(const Program& program, const ProgramSolution& start,
                                     const TrajectoryOptions& options);

}  // namespace bubblecover::detail
