#include "bubblecover/explore/detail/seen_space.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <stdexcept>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {
namespace {

// The cones' bounds come from square roots of differences, which lose half of the digits.
constexpr double angle_rounding = 1e-6;
constexpr double position_rounding = 1e-13;

}  // namespace

// docs/explore.md has the proof.
template <int Dim>
VisibilityBound visibility_bound(const RangeSensor<Dim>& sensor, const ObstacleModel& obstacles) {
  const double sin_half_corner =
      portable::sin(obstacles.min_corner_degrees * std::numbers::pi / 360);
  const double sin_blind_angle =
      portable::sin(std::min(sensor.blind_angle + angle_rounding, std::numbers::pi / 2));
  if (!(sin_blind_angle < sin_half_corner)) return {};
  // At a distance of 1, a ball of this radius behind a corner cannot hide between the beams.
  const double ball = sin_blind_angle / (1 - sin_blind_angle / sin_half_corner);
  return {std::min(obstacles.min_thickness / 2 / ball, sensor.max_range),
          ball * (1 + 1 / sin_half_corner)};
}

template <int Dim>
SeenSpace<Dim>::SeenSpace(RangeSensor<Dim> sensor, const ObstacleModel& obstacles, double spacing)
    : sensor_(std::move(sensor)),
      visibility_(visibility_bound(sensor_, obstacles)),
      spacing_(spacing),
      beams_(sensor_.directions) {}

template <int Dim>
void SeenSpace<Dim>::add_scan(const Point<Dim>& origin, std::span<const double> ranges) {
  if (ranges.empty() || ranges.size() != sensor_.directions.size() ||
      !std::ranges::all_of(ranges, [](double range) { return range >= 0; })) {
    throw std::invalid_argument("a scan must have one range of 0 or more for each beam");
  }
  std::vector<double> free_up_to(ranges.size());
  for (std::size_t beam = 0; beam < ranges.size(); ++beam) {
    free_up_to[beam] = std::clamp(ranges[beam] - sensor_.range_error, 0.0, sensor_.max_range);
    if (std::isfinite(ranges[beam])) add_return(origin + ranges[beam] * sensor_.directions[beam]);
  }
  scans_.push_back({origin, beams_.tails(free_up_to)});
}

template <int Dim>
void SeenSpace<Dim>::add_return(const Point<Dim>& point) {
  std::uint64_t cell = 0;
  for (const double x : point) {
    cell = Random(cell ^ std::bit_cast<std::uint64_t>(std::floor(x / spacing_))).bits();
  }
  if (!filled_cells_.insert(cell).second) return;
  returns_.push_back(point);
  return_index_.add({point, 0});
}

template <int Dim>
double SeenSpace<Dim>::visible_radius(const Point<Dim>& center, double enough,
                                      std::size_t first_scan, double known) const {
  std::vector<std::pair<double, std::size_t>> by_range;
  for (std::size_t scan = first_scan; scan < scans_.size(); ++scan) {
    const double range = distance(center, scans_[scan].origin);
    if (range < visibility_.range) by_range.emplace_back(range, scan);
  }
  std::ranges::sort(by_range);
  const double rounding = position_rounding * (norm(center) + visibility_.range);
  const double widening = 1 + visibility_.relative_margin;
  double best = known;
  for (const auto& [range, scan] : by_range) {
    const double margin = visibility_.relative_margin * range + rounding;
    // A tail nearer than this rules out a better radius. It grows with the range, so once it
    // reaches the limit, no later scan can help either.
    const double stop_below = best * widening + margin;
    const double limit = std::min(enough, (visibility_.range - range) * widening + margin);
    if (stop_below >= limit) break;
    const View& view = scans_[scan];
    const double to_tails = beams_.distance(view.tails, center - view.origin, stop_below, limit);
    best = std::max(best, (to_tails - margin) / widening);
  }
  return best;
}

template <int Dim>
double SeenSpace<Dim>::distance_to_returns(const Point<Dim>& point) const {
  if (returns_.empty()) return std::numeric_limits<double>::infinity();
  const auto nearest = return_index_.nearest_from_outside(point);
  return nearest ? distance(point, returns_[*nearest]) : 0;
}

template VisibilityBound visibility_bound(const RangeSensor<2>&, const ObstacleModel&);
template VisibilityBound visibility_bound(const RangeSensor<3>&, const ObstacleModel&);
template class SeenSpace<2>;
template class SeenSpace<3>;

}  // namespace bubblecover::detail
