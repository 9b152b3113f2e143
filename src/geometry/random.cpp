#include "bubblecover/geometry/random.hpp"

#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {

double Random::normal() {
  while (true) {
    const double u = uniform(-1, 1);
    const double v = uniform(-1, 1);
    const double square = u * u + v * v;
    if (square > 0 && square < 1) return u * std::sqrt(-2 * portable::log(square) / square);
  }
}

}  // namespace bubblecover
