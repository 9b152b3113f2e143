#pragma once

#include "bubblecover/search/trajectory_along.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Bubble path to trajectory.
struct OptimizeStage {
  OptimizeOptions method;
  /// If set, it replaces both the solver's and the taut string's.
  std::optional<double> tolerance;

  void declare(OptionSet& options);

  /// Throws InputError unless the ends' velocities and accelerations have this dimension.
  void check_dimension(int dimension) const;

  /// The first of those options that is not zero, or null.
  const char* nonzero_boundary_option() const;
};

}  // namespace bubblecover
