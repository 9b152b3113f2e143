#include "bubblecover/map/readers/no_returns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/point_spacing.hpp"

namespace bubblecover::detail {
namespace {

using Scans = std::span<LaserScan* const>;

// A sentinel is the range that a laser reports for a beam with no return. One laser may use several
// close values, such as 51.11 and 51.13, so they are matched with this relative tolerance.
constexpr double sentinel_tolerance = 0.005;
// In metres. No laser has a shorter maximum range.
constexpr double shortest_max_range = 3.9;

bool is_about(double range, double sentinel) {
  return std::abs(range - sentinel) <= sentinel_tolerance * sentinel;
}

// The longest of one laser's valid ranges, sorted.
class SortedRanges {
 public:
  explicit SortedRanges(Scans scans) {
    for (const LaserScan* scan : scans) {
      for (const LaserScan::Beam& beam : scan->beams) {
        if (beam.range > 0 && std::isfinite(beam.range)) values.push_back(beam.range);
      }
    }
    total = std::ssize(values);
    if (values.empty()) return;
    // Only the longest ranges matter, and sorting them all would take longer than reading the file.
    const auto top = values.end() - total / 50 - 1;
    std::ranges::nth_element(values, top);
    threshold = *top;
    std::erase_if(values, [&](double range) { return range < 0.9 * threshold; });
    std::ranges::sort(values);
  }

  std::ptrdiff_t count_at_least(double low) const {
    return values.end() - std::ranges::lower_bound(values, low);
  }
  std::ptrdiff_t count_equal_to(double range) const {
    return std::ssize(std::ranges::equal_range(values, range));
  }

  std::vector<double> values;
  std::ptrdiff_t total = 0;
  /// The 98th percentile.
  double threshold = 0;
};

// Whether the candidate is a real surface. Next to a wall's farthest point, ranges are only
// slightly shorter. Next to a beam with no return, they are sentinels too or much shorter.
bool lies_on_a_surface(double sentinel, Scans scans, const SortedRanges& ranges) {
  std::size_t neighbors = 0;
  std::size_t continuing = 0;
  for (const LaserScan* scan : scans) {
    for (std::size_t i = 1; i < scan->beams.size(); ++i) {
      const auto [near, far] = std::minmax(scan->beams[i - 1].range, scan->beams[i].range);
      if (!is_about(far, sentinel)) continue;
      ++neighbors;
      if (!(near > 0.9 * sentinel) || is_about(near, sentinel)) continue;
      const bool is_another_sentinel =
          ranges.count_equal_to(near) > std::max<std::ptrdiff_t>(ranges.total / 80, 8);
      if (!is_another_sentinel) ++continuing;
    }
  }
  return 4 * continuing > neighbors;
}

// Requires more than two beam indices, since in a corridor the two beams that graze the walls
// measure the same range in every scan.
bool is_on_several_beams(double sentinel, Scans scans) {
  std::set<std::size_t> beams;
  for (const LaserScan* scan : scans) {
    for (std::size_t i = 0; i < scan->beams.size(); ++i) {
      if (is_about(scan->beams[i].range, sentinel)) beams.insert(i);
    }
    if (beams.size() > 2) return true;
  }
  return false;
}

// A sentinel is reported from many positions, but the longest real range from only a few. Positions
// count as distinct if the step between them would move a real range out of the cluster.
bool is_measured_from_many_positions(double sentinel, Scans scans, const SortedRanges& ranges) {
  constexpr std::size_t min_positions = 5;
  const double tolerance = sentinel_tolerance * sentinel;
  const double lowest = *std::ranges::lower_bound(ranges.values, sentinel - tolerance);
  const double highest = std::ranges::upper_bound(ranges.values, sentinel + tolerance)[-1];
  const double min_step = std::max(highest - lowest, tolerance);
  std::vector<Point<2>> positions;
  for (const LaserScan* scan : scans) {
    const auto is_near = [&](const Point<2>& position) {
      return distance(position, scan->position) < min_step;
    };
    if (std::ranges::any_of(scan->beams,
                            [&](const auto& beam) { return is_about(beam.range, sentinel); }) &&
        std::ranges::none_of(positions, is_near)) {
      positions.push_back(scan->position);
    }
    if (positions.size() == min_positions) return true;
  }
  return false;
}

// Looks for a sentinel: a value or tight cluster that recurs among the longest ranges, with almost
// no range beyond it.
std::optional<double> find_sentinel(Scans scans, double metres_per_unit) {
  const SortedRanges ranges(scans);
  const double threshold = std::max(ranges.threshold, shortest_max_range / metres_per_unit);
  double best = 0;
  std::ptrdiff_t best_count = 2;
  for (auto top = ranges.values.end();
       top != ranges.values.begin() && top[-1] >= threshold * (1 - sentinel_tolerance);) {
    const double range = top[-1];
    const std::ptrdiff_t same = ranges.count_equal_to(range);
    top -= same;
    const std::ptrdiff_t beyond = ranges.count_at_least((1 + sentinel_tolerance) * range);
    if (same <= best_count || 11 * beyond > ranges.count_at_least((1 - sentinel_tolerance) * range))
      continue;
    best = range;
    best_count = same;
  }
  if (best == 0) return std::nullopt;
  const std::ptrdiff_t cluster = ranges.count_at_least((1 - sentinel_tolerance) * best);
  const std::ptrdiff_t just_below =
      ranges.count_at_least((1 - 4 * sentinel_tolerance) * best) - cluster;
  // A laser in the middle of a round room measures nothing else.
  const bool is_round_room = 5 * cluster > 4 * ranges.total && best * metres_per_unit < 30;
  const bool recurs =
      20 * best_count >= 9 * cluster ||
      (10 * just_below < cluster && is_measured_from_many_positions(best, scans, ranges));
  if (is_round_room || !recurs || !is_on_several_beams(best, scans) ||
      lies_on_a_surface(best, scans, ranges))
    return std::nullopt;
  return best;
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

// Whether the points exactly at `position` stand for beams with no return. They could also be a
// corner of a modelled room, listed once per face, so a few count only if they are isolated.
bool has_no_returns_at(const Point<3>& position, const std::vector<Point<3>>& points) {
  constexpr std::ptrdiff_t max_at_a_corner = 8;
  constexpr std::size_t min_scan_points = 100;
  const std::ptrdiff_t count = std::ranges::count(points, position);
  if (count < 2 || points.size() < min_scan_points) return count > max_at_a_corner;
  if (count > max_at_a_corner) return true;
  const double isolation = 2 * typical_gap(points);
  return std::ranges::none_of(points, [&](const Point<3>& point) {
    return point != position && distance(point, position) < isolation;
  });
}

}  // namespace

void drop_no_returns(Scans scans, const ReadOptions& options, std::vector<std::string>& warnings) {
  constexpr int max_sentinels = 4;
  for (int found = 0; found < max_sentinels && !options.scans.max_range; ++found) {
    const auto sentinel = find_sentinel(scans, options.scale);
    if (!sentinel) return;
    std::size_t dropped = 0;
    for (LaserScan* scan : scans)
      dropped += drop_beams(
          *scan, [&](double range) { return range >= (1 - sentinel_tolerance) * *sentinel; });
    warnings.push_back(fmt::format(
        "the range {:g} m recurs above all others, so {} beams of that length are taken for no "
        "return; ingest.max_range sets another limit",
        *sentinel * options.scale, dropped));
  }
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
  for (const Point<3>& position : {Point<3>(), sensor}) {
    if (!has_no_returns_at(position, points)) continue;
    warnings.push_back(
        fmt::format("dropped {} points at {}, where a sensor puts beams with no return",
                    std::erase(points, position), format_position(position)));
  }
  if (points.empty()) source.fail("every point is at the sensor, and so is no return");
  const double min_distance = source.options.min_range / source.options.scale;
  if (min_distance == 0) return;
  const std::size_t dropped = std::erase_if(
      points, [&](const Point<3>& point) { return distance(point, sensor) < min_distance; });
  if (points.empty()) source.fail("min_range drops every point; lower it");
  if (dropped > 0) {
    warnings.push_back(fmt::format("dropped {} points nearer than min_range to the sensor at {}",
                                   dropped, format_position(sensor)));
  }
}

}  // namespace bubblecover::detail
