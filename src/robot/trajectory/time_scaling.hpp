#pragma once

#include "bubblecover/robot/trajectory/rounded_path.hpp"

namespace bubblecover::timing {

/// Poses of a motion at equal steps of time, from its start to its end.
struct MotionSamples {
  /// Laid out as [sample][joint].
  std::vector<double> poses;
  /// For each sample, the piece of the path that it lies on.
  std::vector<std::size_t> pieces;
};

/// The fastest motion along a path from rest to rest, found on a grid. Its acceleration jumps, and
/// it keeps the limits only approximately between the grid's points.
class TimeScaling {
 public:
  /// Keeps a reference to `path`.
  TimeScaling(const std::vector<PathPiece>& path, const RateLimits& limits);

  MotionSamples sample(int steps) const;
  double duration() const { return duration_; }

 private:
  /// A part of a piece, in which the path's parameter has a constant acceleration.
  struct Interval {
    std::size_t piece;
    double first_fraction;
    double length;
    double first_speed = 0;
    double last_speed = 0;

    double seconds() const { return 2 * length / (first_speed + last_speed); }
  };

  const std::vector<PathPiece>& path_;
  std::vector<Interval> intervals_;
  double duration_ = 0;
};

}  // namespace bubblecover::timing
