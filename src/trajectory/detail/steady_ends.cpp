#include "bubblecover/trajectory/detail/steady_ends.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_halvings = 8;

/// Replaces an end by the other end of a segment whose velocity keeps its last given control point
/// from there on. Returns that segment, or none if it leaves the end's bubble.
std::optional<Trajectory> steady_segment(Corridor& corridor, End& end, int side, double seconds,
                                         const TrajectoryOptions& options) {
  const int n = corridor.dimension();
  const int order = order_of(options);
  const int last_given = continuity_of(options);
  std::vector<double>& position = side == 0 ? corridor.start : corridor.goal;
  std::vector<double> velocity = end.velocity;
  for (int i = 0; i < n; ++i)
    velocity[i] += (last_given - 1) * seconds / (order - 1) * end.acceleration[i];

  Trajectory segment{n, order, {seconds}, {}};
  std::vector<double> point;
  for (int k = 0; k <= order; ++k) {
    point = position;
    end.add_control_point_offset(std::min(k, last_given), order, seconds, point.data());
    const double coasting = std::max(k - last_given, 0) * seconds / order;
    for (int i = 0; i < n; ++i) point[i] += coasting * velocity[i];
    if (!holds(corridor, side * (bubble_count(corridor) - 1), point.data())) return std::nullopt;
    std::vector<double>& points = segment.control_points;
    points.insert(side == 0 ? points.end() : points.begin(), point.begin(), point.end());
  }
  position = std::move(point);
  end = {end.name, velocity, std::vector<double>(n)};
  return segment;
}

}  // namespace

std::optional<Trajectory> search_between_steady_ends(Corridor corridor, const Request& request,
                                                     CurveSearch search) {
  const double top_speed = inner_limit(request.limits, 1);
  if (!std::isfinite(top_speed)) return std::nullopt;
  TrajectoryOptions options = request.options;
  Request rest(options, corridor.dimension());
  rest.ends = request.ends;
  std::array<std::optional<Trajectory>, 2> segments;
  for (const int side : {0, 1}) {
    End& end = rest.ends[side];
    if (is_zero(end.acceleration) || !end.higher.empty()) continue;
    double seconds =
        std::min(max_end_duration(corridor, end, side, rest.limits, options).seconds,
                 0.2 * top_speed / norm(end.acceleration.data(), corridor.dimension()));
    for (int count = 0; count < max_halvings && !segments[side]; ++count) {
      seconds /= 2;
      segments[side] = steady_segment(corridor, end, side, seconds, options);
    }
    if (segments[side] && options.max_segments) --*options.max_segments;
  }
  if ((!segments[0] && !segments[1]) || options.max_segments.value_or(1) < 1) return std::nullopt;
  const std::optional<Trajectory> middle = search(corridor, rest);
  if (!middle) return std::nullopt;
  Trajectory whole = segments[0].value_or(Trajectory{middle->dimension, middle->order, {}, {}});
  append(whole, *middle);
  if (segments[1]) append(whole, *segments[1]);
  if (worst_violation(whole, request.limits).ratio > max_ratio) return std::nullopt;
  return whole;
}

}  // namespace bubblecover::detail
