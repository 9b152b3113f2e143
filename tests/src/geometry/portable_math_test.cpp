#include "bubblecover/geometry/portable_math.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "bubblecover/geometry/random.hpp"

namespace bubblecover {
namespace {

TEST(PortableMath, IsWithinTwoUlpOfExtendedPrecision) {
  const auto expect_close = [](double found, long double exact) {
    EXPECT_LE(std::abs(found - exact), std::abs(exact) * 0x1p-51L) << static_cast<double>(exact);
  };
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const double x = random.uniform(-30, 30);
    const double y = random.uniform(-30, 30);
    expect_close(portable::sin(x), sinl(x));
    expect_close(portable::cos(x), cosl(x));
    expect_close(portable::sincos(x).sin, sinl(x));
    expect_close(portable::sincos(x).cos, cosl(x));
    expect_close(portable::tan(x), tanl(x));
    expect_close(portable::asin(x / 32), asinl(x / 32));
    expect_close(portable::atan2(y, x), atan2l(y, x));
    expect_close(portable::exp(x), expl(x));
    expect_close(portable::log(std::abs(x)), logl(std::abs(x)));
    expect_close(portable::pow(std::abs(x), y), powl(std::abs(x), y));
    expect_close(portable::hypot(x, y), hypotl(x, y));
  }
}

}  // namespace
}  // namespace bubblecover
