#include "bubblecover/flight/yaw.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <stdexcept>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/trajectory/detail/hermite_spline.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"
#include "bubblecover/trajectory/optimize.hpp"

namespace bubblecover {
namespace {

/// Radians by which the yaw may stray from a segment's headings for the sake of smoothness.
constexpr double slack = 0.2;

/// An interval of angles is a bubble in one dimension.
void append_interval(Corridor& angles, double low, double high) {
  angles.centers.push_back((low + high) / 2);
  angles.radii.push_back((high - low) / 2 + slack);
}

Trajectory minimum_jerk(const Corridor& angles) {
  return optimize_trajectory(angles, {.objective = Objective::jerk}).trajectory.value();
}

std::optional<double> chord_heading(const Trajectory& trajectory, std::size_t index) {
  const auto from = trajectory.segment(index).first(trajectory.dimension);
  const auto to = trajectory.segment(index).last(trajectory.dimension);
  const double climb = trajectory.dimension > 2 ? std::abs(to[2] - from[2]) : 0;
  if (portable::hypot(to[0] - from[0], to[1] - from[1]) <= 0.1 * climb + 1e-9) return std::nullopt;
  return portable::atan2(to[1] - from[1], to[0] - from[0]);
}

/// One for each segment, unwrapped so that it is within pi of the one before.
std::vector<double> headings_of(const Trajectory& trajectory) {
  std::vector<double> headings;
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    const std::optional<double> own = chord_heading(trajectory, index);
    if (!headings.empty()) {
      const double last = headings.back();
      headings.push_back(last + std::remainder(own.value_or(last) - last, 2 * std::numbers::pi));
    } else if (own) {
      headings.assign(index + 1, *own);
    }
  }
  headings.resize(trajectory.segments());
  return headings;
}

Trajectory smoothed_headings(const Trajectory& trajectory) {
  const std::vector<double> headings = headings_of(trajectory);
  Corridor angles{{headings.front()}, {headings.back()}, {}, {}, trajectory.durations};
  for (std::size_t index = 0; index < headings.size(); ++index) {
    const double own = headings[index];
    const double before = headings[index > 0 ? index - 1 : 0];
    const double after = headings[std::min(index + 1, headings.size() - 1)];
    const auto [low, high] = std::minmax({own, (before + own) / 2, (own + after) / 2});
    append_interval(angles, low, high);
  }
  return minimum_jerk(angles);
}

}  // namespace

Trajectory yaw_between(const Trajectory& trajectory, double from, double to) {
  Corridor angles{{from}, {to}, {}, {}, trajectory.durations};
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    append_interval(angles, std::min(from, to), std::max(from, to));
  }
  return minimum_jerk(angles);
}

Trajectory yaw_forward(const Trajectory& trajectory) {
  if (trajectory.dimension < 2 || trajectory.segments() == 0) {
    throw std::invalid_argument("a heading needs a segment in at least 2 dimensions");
  }
  // One segment may turn a whole corner, so headings are taken from its quarters.
  const Trajectory fine = smoothed_headings(detail::halved(detail::halved(trajectory)));
  detail::HermiteSpline yaw{1, 3, trajectory.durations, {}};
  for (std::size_t index = 0; index < trajectory.segments(); ++index) {
    const Trajectory quarter = detail::segments_of(fine, 4 * index, 4 * index + 1);
    for (const int d : {0, 1, 2}) yaw.junctions.push_back(evaluate(quarter, 0, d)[0]);
  }
  yaw.junctions.insert(yaw.junctions.end(), {fine.control_points.back(), 0, 0});
  return detail::to_trajectory(yaw, yaw.order());
}

}  // namespace bubblecover
