#include "bubblecover/trajectory/detail/parts.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/vector.hpp"

namespace bubblecover::detail {
namespace {

using Points = std::vector<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

double largest_coordinate(std::span<const double> points) {
  double largest = 0;
  for (const double x : points) largest = std::max(largest, std::abs(x));
  return largest;
}

/// The share of a curve, from its beginning, that is proved to be within `radius` of the origin.
double share_inside(const Points& points, int n, double radius, int depth) {
  std::size_t at = 0;
  while (at < points.size() && norm(&points[at], n) <= radius) at += n;
  if (at == points.size()) return 1;
  if (at == 0 || depth == 0) return 0;
  Points half = points;
  keep_before(half, n, 0.5);
  if (const double share = share_inside(half, n, radius, depth - 1); share < 1) return share / 2;
  half = points;
  keep_after(half, n, 0.5);
  return (1 + share_inside(half, n, radius, depth - 1)) / 2;
}

}  // namespace

Trajectory segments_of(const Trajectory& trajectory, std::size_t begin, std::size_t end) {
  const std::size_t size = static_cast<std::size_t>(trajectory.order + 1) * trajectory.dimension;
  const auto durations = std::span(trajectory.durations).subspan(begin, end - begin);
  const auto points =
      std::span(trajectory.control_points).subspan(begin * size, (end - begin) * size);
  return {trajectory.dimension,
          trajectory.order,
          {durations.begin(), durations.end()},
          {points.begin(), points.end()}};
}

Trajectory part_after(const Trajectory& trajectory, double time) {
  std::size_t index = 0;
  double begin = 0;
  while (index < trajectory.segments() && time >= begin + trajectory.durations[index]) {
    begin += trajectory.durations[index++];
  }
  Trajectory rest = segments_of(trajectory, index, trajectory.segments());
  if (rest.segments() == 0 || time <= begin) return rest;
  const auto first = std::span(rest.control_points).first(rest.segment(0).size());
  keep_after(first, rest.dimension, (time - begin) / rest.durations[0]);
  std::ranges::copy(evaluate(trajectory, time), first.begin());
  rest.durations[0] = begin + rest.durations[0] - time;
  return rest;
}

Trajectory halved(const Trajectory& trajectory) {
  Trajectory halves{trajectory.dimension, trajectory.order, {}, {}};
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    for (const auto keep : {keep_before, keep_after}) {
      Trajectory half = segments_of(trajectory, index, index + 1);
      keep(half.control_points, half.dimension, 0.5);
      half.durations[0] /= 2;
      append(halves, half);
    }
  }
  return halves;
}

void append(Trajectory& trajectory, const Trajectory& more) {
  trajectory.durations.insert(trajectory.durations.end(), more.durations.begin(),
                              more.durations.end());
  trajectory.control_points.insert(trajectory.control_points.end(), more.control_points.begin(),
                                   more.control_points.end());
}

bool is_continuous(const Trajectory& trajectory, int continuity) {
  const int n = trajectory.dimension;
  for (std::size_t index = 1; index < trajectory.segments(); ++index) {
    Points before(trajectory.segment(index - 1).begin(), trajectory.segment(index - 1).end());
    Points after(trajectory.segment(index).begin(), trajectory.segment(index).end());
    const double shorter = std::min(trajectory.durations[index - 1], trajectory.durations[index]);
    double rounding =
        16 * epsilon * std::max(largest_coordinate(before), largest_coordinate(after));
    for (int derivative = 0; derivative <= std::min(continuity, trajectory.order); ++derivative) {
      if (derivative > 0) {
        differentiate(before, n, trajectory.durations[index - 1]);
        differentiate(after, n, trajectory.durations[index]);
        rounding *= 2 * trajectory.order / shorter;
      }
      const double size = std::max(largest_coordinate(before), largest_coordinate(after));
      const double allowed = rounding + (derivative > 0 ? 1e-6 * size : 0);
      if (!(distance(&before[before.size() - n], after.data(), n) <= allowed)) return false;
    }
  }
  return true;
}

double stays_inside_until(const Trajectory& trajectory, double from, std::span<const double> center,
                          double radius) {
  constexpr int depth = 20;
  const int n = trajectory.dimension;
  for (auto index = static_cast<std::size_t>(from); index < trajectory.segments(); ++index) {
    Points points(trajectory.segment(index).begin(), trajectory.segment(index).end());
    for (std::size_t i = 0; i < points.size(); ++i) points[i] -= center[i % n];
    const double rounding = 4 * (depth + 2) * static_cast<double>(points.size()) * epsilon *
                            (largest_coordinate(points) + radius);
    const double fraction = std::max(0.0, from - static_cast<double>(index));
    if (fraction > 0) keep_after(points, n, fraction);
    const double share = share_inside(points, n, radius - rounding, depth);
    if (share < 1) return static_cast<double>(index) + fraction + share * (1 - fraction);
  }
  return static_cast<double>(trajectory.segments());
}

}  // namespace bubblecover::detail
