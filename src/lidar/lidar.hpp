#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/map/map.hpp"

namespace bubblecover {

namespace detail {
template <int Dim>
class RayCaster;
}

/// The pose of a sensor with no roll or pitch.
template <int Dim>
struct SensorPose {
  Point<Dim> position;
  /// Radians anticlockwise about z, from the x axis.
  double yaw = 0;
};

/// Each field of view is centred on the heading and cut into equal sectors, with a beam or a ring
/// through the middle of each.
struct LidarOptions {
  /// Beams per ring. By default 720 in 2D and 180 in 3D.
  std::optional<int> beams;
  double field_of_view_degrees = 360;
  /// 3D only.
  int rings = 90;
  double vertical_field_of_view_degrees = 180;
  /// Anything farther gives no return.
  std::optional<double> max_range;
  /// The standard deviation of a range's Gaussian error, in metres.
  double noise = 0.005;
  /// A beam stops at a point of a cloud if it passes this near. By default the cloud's spacing sets
  /// it.
  std::optional<double> point_radius;
};

/// At a yaw of 0, in the order of a scan. Throws InputError for no beams, or over ten million.
template <int Dim>
std::vector<Point<Dim>> beam_directions(const LidarOptions& options);

/// No direction within the fields of view is more than this many radians from a beam.
template <int Dim>
double blind_angle(const LidarOptions& options);

/// What a sensor measured from one pose, in the map's frame.
template <int Dim>
struct Scan {
  Point<Dim> origin;
  /// Unit vectors, ring by ring from the lowest, and anticlockwise within a ring.
  std::vector<Point<Dim>> directions;
  /// Infinite for no return.
  std::vector<double> ranges;

  /// Where the beams that returned ended.
  std::vector<Point<Dim>> returns() const;
};

/// A simulated range sensor. Its beams end at the map's points, facets, solids, blocked cells and
/// bounds. `Dim` is 2 or 3. It keeps a reference to the map, and is safe across threads.
template <int Dim>
class Lidar {
 public:
  /// Throws like `beam_directions`.
  Lidar(const Map<Dim>& map, const LidarOptions& options);

  /// One scan from a pose in free space. The beams are cast in parallel.
  Scan<Dim> scan(const SensorPose<Dim>& pose, Random& random) const {
    return with_noise(true_scan(pose), random);
  }

  /// The two steps of `scan`.
  Scan<Dim> true_scan(const SensorPose<Dim>& pose) const;
  Scan<Dim> with_noise(Scan<Dim> scan, Random& random) const;

  /// The ranges of `scan` at a yaw of 0, cast on the calling thread alone.
  std::vector<double> ranges_from(const Point<Dim>& position, Random& random) const;

  const LidarOptions& options() const { return options_; }

  /// The widest angle between neighbouring beams, in radians.
  double beam_spacing() const;

 private:
  double true_range(const Point<Dim>& position, const Point<Dim>& direction) const;
  double noisy(double range, Random& random) const;

  LidarOptions options_;
  /// At a yaw of 0.
  std::vector<Point<Dim>> directions_;
  std::shared_ptr<const detail::RayCaster<Dim>> caster_;
};

}  // namespace bubblecover
