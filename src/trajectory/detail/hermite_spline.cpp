#include "bubblecover/trajectory/detail/hermite_spline.hpp"

#include "bubblecover/trajectory/detail/bezier.hpp"

namespace bubblecover::detail {
namespace {

/// Replaces the rows of the Bezier points of a curve of `degree` by those of its derivative.
void differentiate_rows(SegmentWeights& rows, int degree, int columns) {
  for (int k = 0; k < degree; ++k) {
    for (int j = 0; j < columns; ++j) rows[k][j] = degree * (rows[k + 1][j] - rows[k][j]);
  }
}

/// Each control point is summed from its own end, so those that an end at rest fixes are exact.
std::vector<double> control_points(const HermiteSpline& spline, const HermiteBasis& basis,
                                   int segment) {
  const int n = spline.dimension;
  std::vector<double> data(2 * spline.states * n);
  spline.write_data(segment, data.data());
  std::fill_n(&data[spline.states * n], n, 0.0);
  std::vector<double> points(data.size());
  for (int k = 0; k <= basis.order; ++k) {
    weighted_sum<any_dimension>(basis.control_points[k], data.data(), basis.order + 1, n,
                                &points[k * n]);
    const double* end = spline.state(segment + k / spline.states);
    for (int i = 0; i < n; ++i) points[k * n + i] += end[i];
  }
  return points;
}

}  // namespace

HermiteBasis::HermiteBasis(int states) : order(2 * states - 1) {
  for (int k = 0; k < states; ++k) {
    double weight = 1;
    for (int j = 0; j <= k; ++j) {
      control_points[k][j] = weight;
      control_points[order - k][states + j] = j % 2 == 0 ? weight : -weight;
      weight *= static_cast<double>(k - j) / ((j + 1) * (order - j));
    }
  }
  SegmentWeights rows = control_points;
  double factorial = 1;
  for (int power = 0; power <= order; factorial *= ++power) {
    for (int j = 0; j <= order; ++j) monomial[power][j] = rows[0][j] / factorial;
    differentiate_rows(rows, order - power, order + 1);
  }
}

SegmentWeights HermiteBasis::bezier(int derivative) const {
  SegmentWeights rows = control_points;
  for (int d = 0; d < derivative; ++d) differentiate_rows(rows, order - d, order + 1);
  return rows;
}

Trajectory to_trajectory(const HermiteSpline& spline, int order) {
  const HermiteBasis basis(spline.states);
  Trajectory curve{spline.dimension, basis.order, spline.durations, {}};
  for (int segment = 0; segment < spline.segments(); ++segment) {
    const std::vector<double> points = control_points(spline, basis, segment);
    curve.control_points.insert(curve.control_points.end(), points.begin(), points.end());
  }
  return elevated(std::move(curve), order);
}

HermiteSpline with_segments_halved(const HermiteSpline& spline, const std::vector<bool>& chosen) {
  const HermiteBasis basis(spline.states);
  const int n = spline.dimension;
  const int size = spline.states * n;
  HermiteSpline finer{n, spline.states, {}, {spline.state(0), spline.state(0) + size}};
  for (int segment = 0; segment < spline.segments(); ++segment) {
    const double seconds = spline.durations[segment];
    if (chosen[segment]) {
      std::vector<double> points = control_points(spline, basis, segment);
      for (int derivative = 0; derivative < spline.states; ++derivative) {
        std::vector<double> middle = points;
        de_casteljau(middle, n, 0.5);
        finer.junctions.insert(finer.junctions.end(), middle.begin(), middle.begin() + n);
        differentiate(points, n, seconds);
      }
      finer.durations.push_back(seconds / 2);
    }
    finer.durations.push_back(chosen[segment] ? seconds / 2 : seconds);
    const double* end = spline.state(segment + 1);
    finer.junctions.insert(finer.junctions.end(), end, end + size);
  }
  return finer;
}

}  // namespace bubblecover::detail
