#include "bubblecover/stages/fit/log_gpis.hpp"

namespace bubblecover {

void LogGpisFitter::declare(OptionSet& options) {
  options.enumeration("kernel", model_.kernel, {"matern32", "whittle"},
                      "The covariance: Matern 3/2 or Whittle.");
  options.number("spacing", spacing_, above(0),
                 "Metres between the points that are fitted. By default 0.02 in 2D and 0.03 in 3D, "
                 "scaled for very large and very small maps.");
  options.number("lambda", model_.lambda, between(1e-6, 1e9),
                 "The kernel's inverse length in 1/m; a smaller one smooths more and reads lower. "
                 "By default 4 / spacing.");
  options.number("noise_variance", model_.noise_variance, between(1e-6, 100),
                 "Variance of the observations f = 1 at the points.");
  options.number("points_per_gp", model_.points_per_gp, between(8, 256),
                 "Points in each local Gaussian process.");
  options.enumeration("cap", model_.cap, {"map", "points", "none"},
                      "The field never reads above the distance to its own points (`points`), nor "
                      "also above the exact field (`map`, the only safe choice). `none` gives the "
                      "estimate as published.");
  options.optional_section("lidar", scanned_,
                           "Fits to simulated scans instead of the map's points and surfaces.",
                           [this](OptionSet& section) { lidar_.declare(section); });
}

template <int Dim>
TrainingSet<Dim> LogGpisFitter::training_set(const FitInput<Dim>& input) const {
  return scanned_ ? training_set_from_survey(lidar_.run(input), input.exact->bounds(), spacing_)
                  : training_set_from_map(input.map, *input.exact, spacing_);
}

FieldPointer<2> LogGpisFitter::fit(const FitInput<2>& input) const {
  if (!input.saved.empty()) return restore_log_gpis(input.saved, input.exact);
  return fit_log_gpis(training_set(input), input.exact, model_);
}

FieldPointer<3> LogGpisFitter::fit(const FitInput<3>& input) const {
  if (!input.saved.empty()) return restore_log_gpis(input.saved, input.exact);
  return fit_log_gpis(training_set(input), input.exact, model_);
}

}  // namespace bubblecover
