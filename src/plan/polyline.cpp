#include "bubblecover/plan/polyline.hpp"

#include <cmath>

namespace bubblecover {

Trajectory along_polyline(std::span<const double> corners, int dimension, double speed) {
  Trajectory trajectory{dimension, 1, {}, {}};
  const std::size_t size = dimension;
  for (std::size_t at = size; at < corners.size(); at += size) {
    const auto ends = corners.subspan(at - size, 2 * size);
    double squared_length = 0;
    for (std::size_t axis = 0; axis < size; ++axis)
      squared_length += (ends[axis] - ends[size + axis]) * (ends[axis] - ends[size + axis]);
    // A corner can be repeated, and a segment of no duration has no velocity.
    const bool is_only_segment = trajectory.durations.empty() && at + size == corners.size();
    if (squared_length == 0 && !is_only_segment) continue;
    trajectory.durations.push_back(std::sqrt(squared_length) / speed);
    trajectory.control_points.insert(trajectory.control_points.end(), ends.begin(), ends.end());
  }
  return trajectory;
}

}  // namespace bubblecover
