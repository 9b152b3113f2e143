#include "bubblecover/robot/audit/link_distance.hpp"

#include <algorithm>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/robot/audit/joint_curve.hpp"

namespace bubblecover {
namespace {

using LinkEnds = std::array<Point<2>, 2>;

Point<2> offset_from(const LinkEnds& link, const Point<2>& point) {
  const Point<2> along = link[1] - link[0];
  const double share = std::clamp(dot(point - link[0], along) / dot(along, along), 0.0, 1.0);
  return point - (link[0] + share * along);
}

// The shortest vector from a link on the x axis to another.
Point<2> shortest_offset(const LinkEnds& inner, const LinkEnds& outer) {
  const auto& [a, b] = outer;
  if (a[1] * b[1] < 0) {
    const double crossing = std::lerp(a[0], b[0], a[1] / (a[1] - b[1]));
    if (crossing >= inner[0][0] && crossing <= inner[1][0]) return {};
  }
  return std::ranges::min({offset_from(inner, a), offset_from(inner, b),
                           -1 * offset_from(outer, inner[0]), -1 * offset_from(outer, inner[1])},
                          {}, [](const Point<2>& offset) { return dot(offset, offset); });
}

// Two links during one segment, seen from the inner one.
class LinkPairMotion {
 public:
  LinkPairMotion(const PlanarArm& arm, const Trajectory& trajectory, std::size_t segment, int inner,
                 int outer)
      : inner_{Point<2>{-arm.link_lengths[inner], 0}, Point<2>{}},
        lengths_(std::span(arm.link_lengths).subspan(inner + 1, outer - inner)) {
    detail::JointCurve heading{std::vector<double>(trajectory.order + 1)};
    for (int link = inner + 1; link <= outer; ++link) {
      const auto angle = detail::JointCurve::of(trajectory, segment, link);
      for (int k = 0; k <= trajectory.order; ++k) heading.points[k] += angle.points[k];
      headings_.push_back(heading);
      const detail::JointCurve rate = heading.derivative();
      acceleration_ +=
          arm.link_lengths[link] * (rate.bound() * rate.bound() + rate.derivative().bound());
    }
  }

  void lower(double& least, double tolerance) const {
    const LinkEnds first = outer_at(0);
    const LinkEnds last = outer_at(1);
    least = std::min(
        {least, norm(shortest_offset(inner_, first)), norm(shortest_offset(inner_, last))});
    search({0, 1}, {first, last}, tolerance, least);
  }

 private:
  LinkEnds outer_at(double time) const {
    LinkEnds ends{};
    for (std::size_t link = 0; link < lengths_.size(); ++link) {
      const auto [sin, cos] = portable::sincos(headings_[link].at(time));
      ends = {ends[1], ends[1] + lengths_[link] * Point<2>{cos, sin}};
    }
    return ends;
  }

  // The bound is the gap along the direction that separates the links at the middle time.
  void search(std::array<double, 2> times, const std::array<LinkEnds, 2>& outer, double tolerance,
              double& least) const {
    if (least <= tolerance) return;
    InterruptScope::poll();
    const double time = (times[0] + times[1]) / 2;
    const LinkEnds middle = outer_at(time);
    const Point<2> offset = shortest_offset(inner_, middle);
    least = std::min(least, norm(offset));
    if (least <= tolerance) return;
    const double nearest = std::min({dot(offset, outer[0][0]), dot(offset, outer[0][1]),
                                     dot(offset, outer[1][0]), dot(offset, outer[1][1])});
    const double gap = (nearest - std::max(dot(offset, inner_[0]), 0.0)) / norm(offset);
    const double span = times[1] - times[0];
    if (gap - acceleration_ * span * span / 8 >= least - tolerance || span < 1e-14) return;
    search({times[0], time}, {outer[0], middle}, tolerance, least);
    search({time, times[1]}, {middle, outer[1]}, tolerance, least);
  }

  LinkEnds inner_;
  /// Of the links after the inner one, up to the outer one.
  std::span<const double> lengths_;
  std::vector<detail::JointCurve> headings_;
  /// Bounds the second derivative of each point of the outer link.
  double acceleration_ = 0;
};

}  // namespace

double least_link_distance(const PlanarArm& arm, const Trajectory& trajectory, double tolerance) {
  detail::check_joint_trajectory(trajectory, arm.link_lengths.size());
  double least = HUGE_VAL;
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    for (int inner = 0; inner < arm.links(); ++inner) {
      for (int outer = inner + 2; outer < arm.links(); ++outer)
        LinkPairMotion(arm, trajectory, segment, inner, outer).lower(least, tolerance);
    }
  }
  return least;
}

}  // namespace bubblecover
