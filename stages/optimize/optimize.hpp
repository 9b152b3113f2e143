#pragma once

#include "bubblecover/search/trajectory_along.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Bubble path to trajectory.
struct OptimizeStage {
  OptimizeOptions method;
  /// If set, it overrides both the solver's tolerance and `taut_tolerance`.
  std::optional<double> tolerance;

  void declare(OptionSet& options);

  /// Throws InputError unless the ends' velocities and accelerations have this dimension.
  void check_dimension(int dimension) const;

  /// The name of the first initial or final velocity or acceleration that is not zero, or null.
  const char* nonzero_boundary_option() const;
};

}  // namespace bubblecover
