#include "bubblecover/flight/unicycle.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/format.h>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {

UnicycleState unicycle_state(const Trajectory& trajectory, double time) {
  if (trajectory.dimension != 2) {
    throw std::invalid_argument(
        fmt::format("the trajectory is {}D; a unicycle's must be 2D", trajectory.dimension));
  }
  // Near a standstill, the velocity is parallel to the lowest derivative that is not zero.
  for (int derivative = 1; derivative <= trajectory.order; ++derivative) {
    const std::vector<double> lead = evaluate(trajectory, time, derivative);
    const double square = lead[0] * lead[0] + lead[1] * lead[1];
    if (square == 0) continue;
    const std::vector<double> next = evaluate(trajectory, time, derivative + 1);
    const double sign = derivative % 2 == 0 && time >= duration(trajectory) ? -1 : 1;
    return {portable::atan2(sign * lead[1], sign * lead[0]),
            derivative == 1 ? std::sqrt(square) : 0,
            (lead[0] * next[1] - lead[1] * next[0]) / (derivative * square)};
  }
  return {};
}

}  // namespace bubblecover
