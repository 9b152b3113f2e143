#pragma once

/// Elementary functions that give the same bits on every processor, within 1 ulp of the true value.
/// Those of the C library choose their code by the processor, and then differ in the last bit.
/// A build without SLEEF falls back on them.
namespace bubblecover::portable {

struct SineCosine {
  double sin;
  double cos;
};

SineCosine sincos(double radians);
double sin(double radians);
double cos(double radians);
double tan(double radians);
double asin(double x);
double atan2(double y, double x);
double exp(double x);
double log(double x);
double pow(double base, double exponent);
double hypot(double x, double y);

}  // namespace bubblecover::portable
