#include "bubblecover/trajectory/trajectory.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/bezier.hpp"

namespace bubblecover {

double duration(const Trajectory& trajectory) {
  return std::accumulate(trajectory.durations.begin(), trajectory.durations.end(), 0.0);
}

std::vector<double> evaluate(const Trajectory& trajectory, double time, int derivative) {
  if (trajectory.segments() == 0) throw std::invalid_argument("the trajectory has no segments");
  if (derivative < 0) {
    throw std::invalid_argument(fmt::format("derivative is {}; it must be at least 0", derivative));
  }
  const int dimension = trajectory.dimension;
  if (derivative > trajectory.order) return std::vector<double>(dimension);

  std::size_t index = 0;
  double begin = 0;
  while (index + 1 < trajectory.segments() && time >= begin + trajectory.durations[index]) {
    begin += trajectory.durations[index++];
  }
  const double seconds = trajectory.durations[index];
  // Compared before dividing, so that duration() gives the goal exactly.
  const double fraction = time >= begin + seconds ? 1 : std::max(0.0, (time - begin) / seconds);

  const auto segment = trajectory.segment(index);
  std::vector<double> points(segment.begin(), segment.end());
  for (int d = 0; d < derivative; ++d) detail::differentiate(points, dimension, seconds);
  detail::de_casteljau(points, dimension, fraction);
  points.resize(dimension);
  return points;
}

double arc_length(const Trajectory& trajectory) {
  double length = 0;
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    length += detail::bezier_length(trajectory.segment(index), trajectory.dimension);
  }
  return length;
}

}  // namespace bubblecover
