#pragma once

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {

/// The fitted field minus the exact one, in metres. Values below 0 count as 0 in both.
struct FieldError {
  /// Over uniform points of free space.
  double mean = 0;
  double rms = 0;
  double max_underestimate = 0;
  /// The largest found anywhere, and so a lower bound on the true one; 0 if the field never read
  /// too high. It is what could make a bubble unsafe.
  double max_overestimate = 0;
};

/// Compares the fields at `samples` uniform points of the bounds and up to as many near surfaces,
/// then hill-climbs from the largest overestimates. `Dim` is 2 or 3.
template <int Dim>
FieldError measure_field_error(const Field<Dim>& fitted, const Field<Dim>& exact, int samples,
                               Random& random);

}  // namespace bubblecover
