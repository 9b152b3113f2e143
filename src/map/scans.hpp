#pragma once

#include <optional>
#include <vector>

#include "bubblecover/io/limits.hpp"
#include "bubblecover/map/map.hpp"

namespace bubblecover {

/// One sweep of a planar laser.
struct LaserScan {
  struct Beam {
    /// In radians from the heading.
    double angle = 0;
    /// A range that is not finite and positive means that the beam had no return.
    double range = 0;
  };

  Point<2> position;
  double yaw = 0;
  /// In the order of the sweep.
  std::vector<Beam> beams;
};

/// An unset option takes the default of the file's format when a map is read, and otherwise has no
/// effect.
struct ScanOptions {
  /// How far ahead of the pose the laser sits.
  std::optional<double> sensor_offset;
  /// Ranges of this or more count as no return.
  std::optional<double> max_range;
  /// Uses every n-th scan.
  int stride = 1;
  /// Filters out moving objects, such as people: a return is kept only if the scans that hit its
  /// cell are at least this fraction of those that saw through it.
  std::optional<double> min_hit_share;
};

struct ScannedMap {
  Map<2> map;
  /// How many returns `min_hit_share` dropped as moving objects.
  std::size_t passers_by = 0;
};

/// The returns as points, and as free space the cells that hold a return or whose centre lies
/// between two neighbouring beams, nearer than both returns. A beam with no return proves nothing
/// free. Throws InputError if a pose or an angle is not finite, or nothing was hit.
ScannedMap map_from_scans(const std::vector<LaserScan>& scans, const ScanOptions& options,
                          double cell_size, const InputLimits& limits = {});

}  // namespace bubblecover
