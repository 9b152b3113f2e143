#pragma once

#include <limits>
#include <vector>

#include "bubblecover/geometry/point.hpp"

namespace bubblecover {

/// What a planner knows of a range sensor that sees all round and does not turn.
template <int Dim>
struct RangeSensor {
  /// Unit vectors.
  std::vector<Point<Dim>> directions;
  /// No direction is more than this many radians from a beam.
  double blind_angle = 0;
  /// A beam with no return is free up to this range.
  double max_range = std::numeric_limits<double>::infinity();
  /// An upper bound on the error of a range.
  double range_error = 0;
};

/// What is assumed of obstacles, since beams say nothing of the space between them: for each point
/// of an obstacle and each t up to `min_thickness` / 2, an obstacle holds a ball of radius t whose
/// centre is within t / sin(`min_corner_degrees` / 2) of the point.
struct ObstacleModel {
  double min_thickness = 0.05;
  double min_corner_degrees = 60;
};

}  // namespace bubblecover
