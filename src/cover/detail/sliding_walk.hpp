#pragma once

#include <algorithm>
#include <cmath>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/cover/detail/root.hpp"

namespace bubblecover::detail {

/// A bubble of the cover, with the field's gradient at its centre, or zero if that is not known.
struct Step {
  Bubble<3> bubble;
  Point<3> gradient;
  std::uint32_t number = 0;
};

/// Chooses the centres of a chain of bubbles towards a target. Where the gradient predicts that the
/// way is blocked, it slides along the obstacle, and so turns into an opening that it passes.
class SlidingWalk {
 public:
  struct Style {
    /// The radius that it tries to keep while it slides.
    double radius = 0;
    /// It ends where the cosine between its direction and the target's would be below this.
    double min_cosine = 0;
    int max_steps = 0;
  };
  enum class Outcome : std::uint8_t { stepped, retrying, stuck };

  /// False if no step from `from` would bring it nearer.
  bool begin(const Step& from, const Point<3>& target, const Style& style) {
    last_ = from;
    target_ = target;
    style_ = style;
    steps_ = 0;
    remaining_ = HUGE_VAL;
    return aim();
  }

  /// Where to query the field.
  const Point<3>& next() const { return next_; }
  const Step& last() const { return last_; }
  int steps() const { return steps_; }

  /// Takes the field's answer at `next`. After `stepped`, the builder has the bubble, which is
  /// `last`, and `aim` must be called to go on.
  Outcome take(double radius, const Point<3>& gradient, CoverBuilder<3>& builder) {
    const Bubble<3> bubble{next_, radius};
    if (!builder.large_enough(radius) || !overlap_well(bubble, last_.bubble))
      return correct(radius, gradient, builder) ? Outcome::retrying : Outcome::stuck;
    required_ = remaining_ - min_progress * last_.bubble.radius;
    last_ = {bubble, gradient, static_cast<std::uint32_t>(builder.cover().size())};
    builder.add(bubble);
    ++steps_;
    return Outcome::stepped;
  }

  /// Sets `next`. False if the walk has arrived, or gets no nearer.
  bool aim() {
    const auto& [center, radius] = last_.bubble;
    const Point<3>& normal = last_.gradient;
    const Point<3> offset = target_ - center;
    remaining_ = norm(offset);
    if (remaining_ <= radius || steps_ >= style_.max_steps ||
        (steps_ > 1 && remaining_ > required_))
      return false;
    failures_ = 0;
    const double wanted =
        std::max(min_growth * radius, std::min(style_.radius, max_growth * radius));
    const double step = radius + overshoot * std::min(wanted, max_overshoot_growth * radius);
    // The obstacle is taken for a plane. A rise is a step's part along its normal.
    const double least_rise = wanted - radius;
    const double height = dot(offset, normal);
    if (height * step >= least_rise * remaining_ || !is_known(normal)) {
      next_ = center + (step / remaining_) * offset;
      return true;
    }
    const Point<3> tangent = offset - height * normal;
    const double sideways = norm(tangent) + 1e-9 * remaining_;
    const double level = std::sqrt(step * step - least_rise * least_rise);
    next_ = center + least_rise * normal + (level / sideways) * tangent;
    return level * sideways + height * std::min(least_rise, 0.0) >
           step * (style_.min_cosine * remaining_ + arrival_cosine * step);
  }

 private:
  // A step aims for the style's radius, but within these multiples of the last bubble's.
  static constexpr double min_growth = 0.51;
  static constexpr double max_growth = 1.5;
  // It goes beyond the boundary by this share of that radius, taken as at most so many times the
  // last.
  static constexpr double overshoot = 0.71;
  static constexpr double max_overshoot_growth = 1.2;
  // Near the target, the least cosine rises by this times the step's share of the remaining way.
  static constexpr double arrival_cosine = 0.2;
  // Each step but the first must come nearer by this share of the radius.
  static constexpr double min_progress = 0.1;
  // A failed step is tried again this often. It aims for a share of the radius, of which it counts
  // at most a smaller share as there. Its length is in radii, and a share of that must be progress.
  static constexpr int max_retries = 2;
  static constexpr double retry_radius = 1.1;
  static constexpr double retry_radius_found = 0.2;
  static constexpr double retry_step = 0.94;
  static constexpr double retry_progress = 0.1;

  // The step has met a second obstacle, so it is turned away from that one and shortened.
  bool correct(double found, const Point<3>& gradient, const CoverBuilder<3>& builder) {
    if (++failures_ > max_retries) return false;
    const auto& [center, radius] = last_.bubble;
    // Inside an obstacle the gradient says little.
    if (is_known(gradient) && found > -0.999 * builder.robot_radius()) {
      const double wanted =
          std::max(retry_radius * std::min(radius, style_.radius), 1.5 * builder.min_radius());
      next_ = next_ + (wanted - std::min(found, retry_radius_found * radius)) * gradient;
    } else if (failures_ > 1) {
      next_ = center + 0.6 * (next_ - center);
    }
    const double step = retry_step * radius;
    if (failures_ == 1)
      next_ = center + (step / (distance(next_, center) + 1e-9 * step)) * (next_ - center);
    return distance(next_, target_) < remaining_ - retry_progress * step;
  }

  Step last_;
  Point<3> target_;
  Point<3> next_;
  Style style_;
  /// The distance to the target, and what it must fall below with the latest step.
  double remaining_ = 0;
  double required_ = 0;
  int steps_ = 0;
  int failures_ = 0;
};

}  // namespace bubblecover::detail
