#include "bubblecover/geometry/portable_math.hpp"

#ifdef BUBBLECOVER_WITH_SLEEF
#include <sleef.h>
// SLEEF's "cinz" functions use no fused multiply-add, and agree on all platforms.
#define BUBBLECOVER_MATH(name, accuracy) Sleef_cinz_##name##d1_##accuracy##purec
#else
#include <cmath>
#define BUBBLECOVER_MATH(name, accuracy) std::name
#endif

namespace bubblecover::portable {

SineCosine sincos(double radians) {
#ifdef BUBBLECOVER_WITH_SLEEF
  const auto both = BUBBLECOVER_MATH(sincos, u10)(radians);
  return {both.x, both.y};
#else
  return {sin(radians), cos(radians)};
#endif
}

double sin(double radians) { return BUBBLECOVER_MATH(sin, u10)(radians); }
double cos(double radians) { return BUBBLECOVER_MATH(cos, u10)(radians); }
double tan(double radians) { return BUBBLECOVER_MATH(tan, u10)(radians); }
double asin(double x) { return BUBBLECOVER_MATH(asin, u10)(x); }
double atan2(double y, double x) { return BUBBLECOVER_MATH(atan2, u10)(y, x); }
double exp(double x) { return BUBBLECOVER_MATH(exp, u10)(x); }
double log(double x) { return BUBBLECOVER_MATH(log, u10)(x); }
double pow(double base, double exponent) { return BUBBLECOVER_MATH(pow, u10)(base, exponent); }
double hypot(double x, double y) { return BUBBLECOVER_MATH(hypot, u05)(x, y); }

}  // namespace bubblecover::portable
