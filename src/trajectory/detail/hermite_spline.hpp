#pragma once

#include <array>
#include <vector>

#include "bubblecover/trajectory/detail/spline.hpp"
#include "bubblecover/trajectory/detail/vector.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover::detail {

/// Polynomial segments of degree 2 * `states` - 1, each given by its duration and by the position
/// and the first `states` - 1 derivatives at its two ends. Those derivatives are continuous
/// whatever the numbers are, and a duration affects only its own segment.
struct HermiteSpline {
  int dimension = 0;
  int states = 0;
  std::vector<double> durations;
  /// Laid out as [junction][derivative][dimension]. Junction 0 is the start.
  std::vector<double> junctions;

  int segments() const { return static_cast<int>(durations.size()); }
  int order() const { return 2 * states - 1; }
  double* state(int junction, int derivative = 0) {
    return &junctions[(junction * states + derivative) * dimension];
  }
  const double* state(int junction, int derivative = 0) const {
    return &junctions[(junction * states + derivative) * dimension];
  }

  /// Writes the segment's Hermite data as [2 * states][dimension]: the states at its beginning and
  /// at its end, taken as if it lasted one second and began at the origin.
  template <int Dim = any_dimension, int States = any_dimension>
  void write_data(int segment, double* __restrict data) const {
    const int n = extent<Dim>(dimension);
    const int half = extent<States>(states) * n;
    const double* from = state(segment);
    for (int i = 0; i < n; ++i) {
      data[i] = 0;
      data[half + i] = from[half + i] - from[i];
    }
    double scale = 1;
    for (int at = n; at < half; at += n) {
      scale *= durations[segment];
      for (int i = at; i < at + n; ++i) {
        data[i] = scale * from[i];
        data[half + i] = scale * from[half + i];
      }
    }
  }
};

/// Linear maps from a segment's Hermite data, one result in each row.
struct HermiteBasis {
  explicit HermiteBasis(int states);

  /// The order + 1 - `derivative` Bezier points of that derivative.
  SegmentWeights bezier(int derivative) const;

  int order;
  SegmentWeights control_points{};
  /// The coefficients of the ascending powers.
  SegmentWeights monomial{};
};

using Weights = SegmentWeights::value_type;

/// Writes the sum over k of weights[k] * data[k], where `data` is [count][dimension].
template <int Dim>
void weighted_sum(const Weights& weights, const double* __restrict data, int count, int dimension,
                  double* __restrict sum) {
  const int n = extent<Dim>(dimension);
  for (int i = 0; i < n; ++i) sum[i] = weights[0] * data[i];
  for (int k = 1; k < count; ++k) {
    for (int i = 0; i < n; ++i) sum[i] += weights[k] * data[k * n + i];
  }
}

/// The same curve in Bezier segments of `order`, which is at least the spline's.
Trajectory to_trajectory(const HermiteSpline& spline, int order);

/// The same curve, with each of the `chosen` segments cut in halves.
HermiteSpline with_segments_halved(const HermiteSpline& spline, const std::vector<bool>& chosen);

}  // namespace bubblecover::detail
