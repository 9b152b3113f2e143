#pragma once

#include <memory>
#include <optional>

#include "bubblecover/field/field.hpp"
#include "bubblecover/log_gpis/kernel.hpp"
#include "bubblecover/log_gpis/training_set.hpp"

namespace bubblecover {

/// The upper bound to which a Log-GPIS field is clamped.
enum class LogGpisCap {
  /// The distance to its own points, and the map's exact distance. Only this one is safe: samples
  /// have gaps and noise, and a scan can miss an obstacle altogether.
  map,
  /// The distance to its own points.
  points,
  /// Nothing: the estimate as published.
  none,
};

struct LogGpisOptions {
  Kernel kernel = Kernel::matern32;
  /// The kernel's inverse length. By default 4 over the spacing of the points.
  std::optional<double> lambda;
  /// The variance of the observations f = 1. At least 1e-6, which keeps every covariance matrix
  /// positive definite.
  double noise_variance = 0.01;
  /// At least 8.
  int points_per_gp = 32;
  LogGpisCap cap = LogGpisCap::map;
};

/// Log-GPIS (Wu et al., 2021): a Gaussian process f regresses 1 on surface points, and the distance
/// is -ln(f) / lambda. A query is answered by a local process around its nearest point, so the
/// field has small jumps, and equals one dense process if there are at most `points_per_gp` points.
///
/// Whatever the cap, the field is finite, never negative, 0 where `exact` is 0 or nothing was seen,
/// and no higher than the distance to the bounds or to the edge of the seen cells. The cap `map`
/// ignores that edge within half a cell of an obstacle. `exact` must give true distances. The fit
/// does not depend on the number of threads. Throws InputError if there are no points.
template <int Dim>
std::shared_ptr<const Field<Dim>> fit_log_gpis(const TrainingSet<Dim>& training,
                                               std::shared_ptr<const Field<Dim>> exact,
                                               const LogGpisOptions& options = {});

/// Rebuilds a field from the unchanged output of its `save`, and the same exact field.
template <int Dim>
std::shared_ptr<const Field<Dim>> restore_log_gpis(std::string_view saved,
                                                   std::shared_ptr<const Field<Dim>> exact);

}  // namespace bubblecover
