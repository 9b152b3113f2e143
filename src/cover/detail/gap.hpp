#pragma once

#include <array>
#include <cstdint>

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/cover/detail/funnel.hpp"

namespace bubblecover::detail {

// A gap looks like a wall if the mean cosine between its ends' normals and the way back is above
// the first, or one end's is above the second. Its query then keeps a share of half its width, and
// the robot's radius, from it.
inline constexpr double wall_cosine = 0.69;
inline constexpr double one_end_wall_cosine = 0.82;
inline constexpr double wall_probe_height = 0.22;
// A query lies beyond its bubble by this share of the radius that is expected there.
inline constexpr double gap_overshoot = 0.15;
// Well beyond a gap, the weight of the direction to the target beside that of the bisector.
inline constexpr double target_pull = 0.36;

/// The nearest obstacle point of a query, which the field's value and gradient give.
struct ObstaclePoint {
  Point<2> point;
  /// The gradient.
  Point<2> normal;
  /// The node of the search that found it.
  std::uint32_t node = 0;
};

/// The space between two obstacle points, as seen when leaving the explored region through it.
class Gap {
 public:
  /// Sets its ends. They are the same around a root, where the gap is the whole circle.
  void span(const ObstaclePoint& left, const ObstaclePoint& right) {
    const Point<2> across = left.point - right.point;
    const double length = norm(across);
    const Point<2> forward =
        length > 0 ? (1 / length) * Point<2>{across[1], -across[0]} : left.normal;
    half_width_ = length / 2;
    middle_ = 0.5 * (left.point + right.point);
    forward_ = forward;
    facing_[0] = -dot(left.normal, forward);
    facing_[1] = -dot(right.normal, forward);
  }

  double width() const { return 2 * half_width_; }

  /// How far `point` is beyond the line between the two ends. Negative before it.
  double progress(const Point<2>& point) const { return dot(point - middle_, forward_); }

  /// The progress at which the bisector leaves a disc, or a huge negative number if it misses it.
  double exit_from(const Point<2>& center, double radius) const {
    const double aside = turn(forward_, center - middle_);
    const double square = radius * radius - aside * aside;
    // Without a branch, which would be mispredicted.
    return progress(center) + std::sqrt(std::max(square, 0.0)) + std::min(square, 0.0) * 1e100;
  }

  /// Whether the ends face the explored region, so that a wall probably lies between them.
  bool looks_like_wall() const {
    return facing_[0] + facing_[1] > 2 * wall_cosine ||
           std::max(facing_[0], facing_[1]) > one_end_wall_cosine;
  }

  /// Where to query next, coming from `bubble`. A `careful` query stays on its boundary.
  Point<2> probe(const Bubble<2>& bubble, const Point<2>& target, double robot_radius,
                 bool careful) const {
    const auto& [center, radius] = bubble;
    const double along = progress(center);
    const double room = along > 0 ? radius : std::min(radius, half_width_ - robot_radius);
    const double step = radius + (careful ? 0 : gap_overshoot * room);
    double ahead = std::max(along, exit_from(center, step));
    if (along <= 0 && looks_like_wall()) {
      // Well before a wall there is room for a bubble, from which both halves can go on.
      const double before_wall = -robot_radius - wall_probe_height * half_width_;
      const double aside = std::abs(turn(forward_, center - middle_));
      if (std::max(before_wall - along, aside) > 0.3 * half_width_)
        ahead = std::min(ahead, before_wall);
    }
    Point<2> heading = middle_ + ahead * forward_ - center;
    const bool is_in_the_open = along > 2 * half_width_;
    if (is_in_the_open)
      heading =
          heading + (target_pull * step / (distance(target, center) + 1e-300)) * (target - center);
    if (is_in_the_open || (careful && dot(heading, heading) > step * step))
      heading = (step / (norm(heading) + 1e-300)) * heading;
    return center + heading;
  }

 private:
  double half_width_ = 0;
  Point<2> middle_;
  /// The unit vector along the bisector.
  Point<2> forward_;
  /// The cosines between the ends' normals and the way back.
  std::array<double, 2> facing_{};
};

}  // namespace bubblecover::detail
