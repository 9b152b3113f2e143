#pragma once

#include <span>
#include <vector>

#include "bubblecover/trajectory/trajectory.hpp"

/// Single Bezier curves. Control points are laid out as [point][dimension].
namespace bubblecover::detail {

/// Replaces a curve that takes `seconds` by its derivative, which has one point fewer.
void differentiate(std::vector<double>& points, int dimension, double seconds);

/// De Casteljau's algorithm: leaves the curve's value at `fraction` in the first point.
void de_casteljau(std::span<double> points, int dimension, double fraction);

/// Replace a curve by its part before, or after, `fraction`.
void keep_before(std::span<double> points, int dimension, double fraction);
void keep_after(std::span<double> points, int dimension, double fraction);

/// The same trajectory in segments of `order`, which is at least its own.
Trajectory elevated(Trajectory trajectory, int order);

/// The length of the curve, to a relative 1e-9.
double bezier_length(std::span<const double> points, int dimension);

double binomial(int n, int k);

}  // namespace bubblecover::detail
