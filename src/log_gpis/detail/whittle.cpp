#include "bubblecover/log_gpis/detail/whittle.hpp"

#include <cmath>
#include <numbers>
#include <tuple>

#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover::detail {
namespace {

// z K1(z) exp(z) is the integral of exp(-t) sqrt(t (t + 2 z)) over t > 0. In ln t, the trapezoid
// rule converges geometrically.
double scaled_whittle(double z) {
  constexpr double step = 0.25;
  double sum = 0;
  for (int node = -100; node <= 16; ++node) {
    const double t = portable::exp(node * step);
    sum += t * portable::exp(-t) * std::sqrt(t * (t + 2 * z));
  }
  return step * sum;
}

WhittleSeries interpolate() {
  WhittleSeries series{};
  constexpr int size = std::tuple_size_v<WhittleSeries>;
  for (int node = 0; node < size; ++node) {
    const double angle = std::numbers::pi * (node + 0.5) / size;
    const double s = (1 + portable::cos(angle)) / (1 - portable::cos(angle));
    const double value = scaled_whittle(s * s) / (1 + s);
    for (int n = 0; n < size; ++n) series[n] += 2 * value * portable::cos(n * angle) / size;
  }
  series[0] /= 2;
  return series;
}

}  // namespace

const WhittleSeries& whittle_series() {
  static const WhittleSeries series = interpolate();
  return series;
}

}  // namespace bubblecover::detail
