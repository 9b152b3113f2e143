#include "bubblecover/trajectory/detail/sensitivity.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"

// By the envelope theorem, the derivative of the optimal cost is the sum over the terms of
// multiplier . d(term), for any choice of how the curve moves with the durations. Here the
// derivatives at each junction are held fixed, so that a duration affects only its own segment.
namespace bubblecover::detail {
namespace {

/// The control points of a segment's derivatives, as if it lasted one second, and their rates of
/// change with its log duration.
class SegmentSensitivity {
 public:
  SegmentSensitivity(const Spline& spline, int derivatives)
      : spline_(spline),
        n_(spline.corridor().dimension()),
        values_(derivatives + 1),
        rates_(derivatives + 1) {}

  void set_segment(int segment, const std::vector<double>& points) {
    const int order = spline_.order();
    SegmentWeights rows;
    spline_.bezier_weights(segment, 1, rows);
    const double* middle = center(spline_.corridor(), segment);
    values_[1].resize(order * n_);
    for (int k = 0; k < order; ++k) {
      spline_.combine_points(segment, rows[k], points, middle, &values_[1][k * n_]);
    }
    rates_[0].assign((order + 1) * n_, 0);
    for (int k = 1; k < spline_.pinned(); ++k) {
      for (int i = 0; i < n_; ++i) {
        rates_[0][k * n_ + i] = k * values_[1][(k - 1) * n_ + i] / order;
        rates_[0][(order - k) * n_ + i] = -k * values_[1][(order - k) * n_ + i] / order;
      }
    }
    for (std::size_t d = 1; d < rates_.size(); ++d) {
      differentiate(rates_[d] = rates_[d - 1], n_, 1);
      if (d > 1) differentiate(values_[d] = values_[d - 1], n_, 1);
    }
  }

  /// The dot product of `multiplier` with the rate of change of control point `k` of a derivative
  /// that is divided by duration^power. The caller applies that division.
  double weighted_rate(const double* multiplier, int derivative, int k, double power) const {
    const double moved = dot(multiplier, &rates_[derivative][k * n_], n_);
    return power == 0 ? moved : moved - power * dot(multiplier, &values_[derivative][k * n_], n_);
  }

 private:
  const Spline& spline_;
  int n_;
  std::vector<std::vector<double>> values_;
  std::vector<std::vector<double>> rates_;
};

}  // namespace

std::vector<double> duration_gradient(const Spline& spline, const Program& program,
                                      Objective objective, const std::vector<double>& points,
                                      const Multipliers& multipliers) {
  const int n = program.dimension;
  const int derivative = derivative_of(objective);
  const int terms = spline.order() - derivative + 1;
  const SegmentWeights root = gram_cholesky(terms - 1);
  SegmentSensitivity sensitivity(spline, std::min(spline.order(), std::max(2, derivative)));
  std::vector<double> gradient(bubble_count(spline.corridor()));
  int ball = 0;
  for (int segment = 0; segment < std::ssize(gradient); ++segment) {
    sensitivity.set_segment(segment, points);
    const double seconds = spline.corridor().durations[segment];
    double& sum = gradient[segment];
    for (; ball < program.balls.size() && program.sources[ball].segment == segment; ++ball) {
      const auto& source = program.sources[ball];
      double scale = 1;
      for (int order = 0; order < source.derivative; ++order) scale *= seconds;
      sum += sensitivity.weighted_rate(&multipliers.balls[ball * n], source.derivative,
                                       source.point, source.derivative) /
             scale;
    }
    const double power = derivative - 0.5;
    const double scale = portable::pow(seconds, -power);
    for (int i = 0; i < terms; ++i) {
      const double* multiplier = &multipliers.costs[(segment * terms + i) * n];
      if (!program.squared) sum += sensitivity.weighted_rate(multiplier, 1, i, 0) / spline.order();
      for (int j = i; program.squared && j < terms; ++j) {
        sum += scale * root[i][j] * sensitivity.weighted_rate(multiplier, derivative, j, power);
      }
    }
  }
  return gradient;
}

}  // namespace bubblecover::detail
