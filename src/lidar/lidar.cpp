#include "bubblecover/lidar/lidar.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/lidar/detail/ray_caster.hpp"

namespace bubblecover {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr double max_beams = 1e7;

struct AngularSectors {
  int count;
  double width;

  double step() const { return width / count; }
  double angle(int index) const { return (index + 0.5) * step() - width / 2; }
};

template <int Dim>
AngularSectors azimuths(const LidarOptions& options) {
  return {options.beams.value_or(Dim == 2 ? 720 : 180), options.field_of_view_degrees * degree};
}

template <int Dim>
AngularSectors elevations(const LidarOptions& options) {
  return Dim == 2 ? AngularSectors{1, 0}
                  : AngularSectors{options.rings, options.vertical_field_of_view_degrees * degree};
}

}  // namespace

template <int Dim>
std::vector<Point<Dim>> beam_directions(const LidarOptions& options) {
  const AngularSectors around = azimuths<Dim>(options);
  const AngularSectors up = elevations<Dim>(options);
  const double beams = static_cast<double>(around.count) * up.count;
  if (around.count < 1 || up.count < 1 || beams > max_beams) {
    throw InputError(fmt::format("a lidar scan has {:.0f} beams; it must have between 1 and {:.0f}",
                                 beams, max_beams));
  }
  std::vector<Point<Dim>> directions;
  for (int ring = 0; ring < up.count; ++ring) {
    const double level = portable::cos(up.angle(ring));
    for (int beam = 0; beam < around.count; ++beam) {
      directions.push_back({level * portable::cos(around.angle(beam)),
                            level * portable::sin(around.angle(beam)),
                            portable::sin(up.angle(ring))});
    }
  }
  return directions;
}

// The angle from a beam to a corner of its sector, by the haversine formula. It is largest at the
// horizon.
template <int Dim>
double blind_angle(const LidarOptions& options) {
  const double around = portable::sin(azimuths<Dim>(options).step() / 4);
  const double up = portable::sin(elevations<Dim>(options).step() / 4);
  return 2 * portable::asin(std::min(std::sqrt(around * around + up * up), 1.0));
}

template <int Dim>
std::vector<Point<Dim>> Scan<Dim>::returns() const {
  std::vector<Point<Dim>> points;
  for (std::size_t beam = 0; beam < ranges.size(); ++beam) {
    if (std::isfinite(ranges[beam])) points.push_back(origin + ranges[beam] * directions[beam]);
  }
  return points;
}

template <int Dim>
Lidar<Dim>::Lidar(const Map<Dim>& map, const LidarOptions& options)
    : options_(options),
      directions_(beam_directions<Dim>(options)),
      caster_(std::make_shared<detail::RayCaster<Dim>>(map, options.point_radius)) {}

template <int Dim>
Scan<Dim> Lidar<Dim>::true_scan(const SensorPose<Dim>& pose) const {
  Scan<Dim> result{pose.position, directions_, std::vector<double>(directions_.size())};
  const double cos = portable::cos(pose.yaw);
  const double sin = portable::sin(pose.yaw);
  tbb::parallel_for(std::size_t{0}, directions_.size(), [&](std::size_t beam) {
    result.directions[beam] = detail::turned(directions_[beam], cos, sin);
    result.ranges[beam] = true_range(pose.position, result.directions[beam]);
  });
  return result;
}

template <int Dim>
Scan<Dim> Lidar<Dim>::with_noise(Scan<Dim> scan, Random& random) const {
  for (double& range : scan.ranges) range = noisy(range, random);
  return scan;
}

template <int Dim>
std::vector<double> Lidar<Dim>::ranges_from(const Point<Dim>& position, Random& random) const {
  std::vector<double> ranges;
  ranges.reserve(directions_.size());
  for (const Point<Dim>& direction : directions_) {
    const double range = true_range(position, direction);
    ranges.push_back(options_.noise > 0 ? noisy(range, random) : range);
  }
  return ranges;
}

template <int Dim>
double Lidar<Dim>::true_range(const Point<Dim>& position, const Point<Dim>& direction) const {
  const double range = caster_->range({position, direction});
  return range <= options_.max_range.value_or(detail::no_hit) ? range : detail::no_hit;
}

template <int Dim>
double Lidar<Dim>::noisy(double range, Random& random) const {
  return std::max(range + options_.noise * random.normal(), 0.0);
}

template <int Dim>
double Lidar<Dim>::beam_spacing() const {
  return std::max(azimuths<Dim>(options_).step(), elevations<Dim>(options_).step());
}

template std::vector<Point<2>> beam_directions(const LidarOptions&);
template std::vector<Point<3>> beam_directions(const LidarOptions&);
template double blind_angle<2>(const LidarOptions&);
template double blind_angle<3>(const LidarOptions&);
template struct Scan<2>;
template struct Scan<3>;
template class Lidar<2>;
template class Lidar<3>;

}  // namespace bubblecover
