#include "bubblecover/map/detail/readers/no_returns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/point_spacing.hpp"

namespace bubblecover::detail {
namespace {

using Scans = std::span<LaserScan* const>;

// A laser may have a few codes, such as 51.11 and 51.13, that lie this close together.
constexpr double code_spread = 0.005;
// In metres. No laser's range ends sooner.
constexpr double least_max_range = 3.9;

// The beams beside a wall's farthest point are a little shorter. Those beside a beam with no return
// have none either, or hit something else altogether.
bool lies_on_a_surface(double range, Scans scans) {
  std::size_t neighbors = 0;
  std::size_t continuing = 0;
  for (const LaserScan* scan : scans) {
    for (std::size_t i = 1; i < scan->beams.size(); ++i) {
      const auto [near, far] = std::minmax(scan->beams[i - 1].range, scan->beams[i].range);
      if (!(std::abs(far - range) <= code_spread * range)) continue;
      ++neighbors;
      if (near > 0.9 * range && near < (1 - code_spread) * range) ++continuing;
    }
  }
  return 4 * continuing > neighbors;
}

// One value that recurs at the top of all ranges, with next to nothing beyond it.
std::optional<double> find_no_return(Scans scans, double metres_per_unit) {
  std::vector<double> ranges;
  for (const LaserScan* scan : scans) {
    for (const LaserScan::Beam& beam : scan->beams) {
      if (beam.range > 0 && std::isfinite(beam.range)) ranges.push_back(beam.range);
    }
  }
  if (ranges.empty()) return std::nullopt;
  // Only the top matters, and sorting all would take longer than reading them.
  const std::ptrdiff_t total = std::ssize(ranges);
  std::ranges::nth_element(ranges, ranges.end() - total / 50 - 1);
  const double floor =
      std::max(*(ranges.end() - total / 50 - 1), least_max_range / metres_per_unit);
  std::erase_if(ranges, [&](double range) { return range < (1 - code_spread) * floor; });
  std::ranges::sort(ranges);
  const auto count_from = [&](double low) {
    return ranges.end() - std::ranges::lower_bound(ranges, low);
  };
  for (auto top = ranges.end(); top != ranges.begin() && top[-1] >= floor;) {
    const double range = top[-1];
    const auto same = std::ranges::equal_range(ranges, range);
    top = same.begin();
    const std::ptrdiff_t beyond = count_from((1 + code_spread) * range);
    const std::ptrdiff_t codes = count_from((1 - code_spread) * range) - beyond;
    if (std::ssize(same) < 3 || 20 * std::ssize(same) < 9 * codes || 10 * beyond > codes) continue;
    // A laser in the middle of a round room measures nothing else.
    const bool is_the_room = 5 * codes > 4 * total && range * metres_per_unit < 30;
    if (is_the_room || lies_on_a_surface(range, scans)) break;
    return range;
  }
  return std::nullopt;
}

template <class IsDropped>
std::size_t drop_beams(LaserScan& scan, IsDropped is_dropped) {
  std::size_t dropped = 0;
  for (LaserScan::Beam& beam : scan.beams) {
    if (!(beam.range > 0 && std::isfinite(beam.range) && is_dropped(beam.range))) continue;
    beam.range = 0;
    ++dropped;
  }
  return dropped;
}

// A corner of a modelled room may lie at the origin too, and be listed once for each face.
bool is_heap_of_no_returns(const Point<3>& place, const std::vector<Point<3>>& points) {
  constexpr std::ptrdiff_t most_at_a_corner = 8;
  constexpr std::size_t least_points_of_a_scan = 100;
  const std::ptrdiff_t count = std::ranges::count(points, place);
  if (count < 2 || points.size() < least_points_of_a_scan) return count > most_at_a_corner;
  if (count > most_at_a_corner) return true;
  const double isolation = 2 * neighbor_distance<3>(points, 6);
  return std::ranges::none_of(points, [&](const Point<3>& point) {
    return point != place && distance(point, place) < isolation;
  });
}

}  // namespace

void drop_no_returns(Scans scans, const ReadOptions& options, std::vector<std::string>& warnings) {
  const auto code = options.scans.max_range ? std::nullopt : find_no_return(scans, options.scale);
  if (!code) return;
  std::size_t dropped = 0;
  for (LaserScan* scan : scans)
    dropped += drop_beams(*scan, [&](double range) { return range >= (1 - code_spread) * *code; });
  warnings.push_back(fmt::format(
      "the range {:g} m recurs above all others, so {} beams of that length are taken for no "
      "return; ingest.max_range sets another limit",
      *code * options.scale, dropped));
}

void drop_near_returns(std::span<LaserScan> scans, const ReadOptions& options,
                       std::vector<std::string>& warnings) {
  std::size_t dropped = 0;
  for (LaserScan& scan : scans)
    dropped +=
        drop_beams(scan, [&](double range) { return range * options.scale < options.min_range; });
  if (dropped > 0)
    warnings.push_back(fmt::format("dropped {} returns nearer than min_range", dropped));
}

void drop_no_returns(std::vector<Point<3>>& points, const Point<3>& sensor, const Source& source,
                     std::vector<std::string>& warnings) {
  for (const Point<3>& place : {Point<3>(), sensor}) {
    if (!is_heap_of_no_returns(place, points)) continue;
    warnings.push_back(
        fmt::format("dropped {} points at {}, where a sensor puts beams with no return",
                    std::erase(points, place), format_position(place)));
  }
  if (points.empty()) source.fail("every point is at the sensor, and so is no return");
  const double least = source.options.min_range / source.options.scale;
  if (least == 0) return;
  const std::size_t dropped =
      std::erase_if(points, [&](const Point<3>& point) { return distance(point, sensor) < least; });
  if (points.empty()) source.fail("min_range drops every point; lower it");
  if (dropped > 0) {
    warnings.push_back(fmt::format("dropped {} points nearer than min_range to the sensor at {}",
                                   dropped, format_position(sensor)));
  }
}

}  // namespace bubblecover::detail
