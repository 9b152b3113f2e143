#include "bubblecover/trajectory/detail/containment.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/trajectory/detail/bezier.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_depth = 16;

/// Proves parts of one segment. All coordinates are relative to its first control point, so that
/// rounding depends on the segment's size and not on the map's origin.
class SegmentProof {
 public:
  SegmentProof(const Corridor& corridor, int order)
      : corridor_(corridor),
        n_(corridor.dimension()),
        size_((order + 1) * n_),
        whole_(size_),
        centers_(3 * n_),
        stack_((max_depth + 1) * size_) {}

  void begin(std::span<const double> points) {
    origin_ = points.data();
    double extent = 0;
    for (int i = 0; i < size_; ++i) {
      whole_[i] = points[i] - origin_[i % n_];
      extent = std::max(extent, std::abs(whole_[i]));
    }
    // Each round of de Casteljau's algorithm rounds a coordinate by less than 2.5 epsilon extents.
    rounding_ = 2.5 * (max_depth + 3) * size_ * epsilon * extent;
  }

  /// Whether the part between two fractions lies in `bubble` and its two neighbours.
  bool holds(int bubble, double from, double to) {
    for (int k = 0; k < 3; ++k) {
      const int candidate = std::clamp(bubble + (k + 1) % 3 - 1, 0, bubble_count(corridor_) - 1);
      for (int i = 0; i < n_; ++i)
        centers_[k * n_ + i] = center(corridor_, candidate)[i] - origin_[i];
      radii_[k] = usable_radius(candidate);
    }
    const auto part = std::span(stack_).first(size_);
    std::ranges::copy(whole_, part.begin());
    if (to < 1) keep_before(part, n_, to);
    // Rounded down, so that no gap is left after the part before.
    if (from > 0) keep_after(part, n_, from / to * (1 - epsilon));
    return holds_part(0);
  }

 private:
  static constexpr double epsilon = std::numeric_limits<double>::epsilon();

  /// The start and the goal may be given on their bubbles' boundaries.
  double usable_radius(int bubble) const {
    const double allowance = rounding_ + (n_ + 4) * epsilon * corridor_.radii[bubble];
    double radius = corridor_.radii[bubble] - allowance;
    for (const int side : {0, 1}) {
      if (bubble != side * (bubble_count(corridor_) - 1)) continue;
      const double* end = (side == 0 ? corridor_.start : corridor_.goal).data();
      radius = std::max(radius, distance(end, center(corridor_, bubble), n_) * (1 + 8 * epsilon));
    }
    return radius;
  }

  bool is_inside(const double* point, int k) const {
    return distance(point, &centers_[k * n_], n_) <= radii_[k];
  }

  bool holds_part(int depth) {
    const auto part = std::span(stack_).subspan(depth * size_, size_);
    bool end_is_inside = false;
    for (int k = 0; k < 3; ++k) {
      int at = 0;
      while (at < size_ && is_inside(&part[at], k)) at += n_;
      if (at == size_) return true;
      end_is_inside = end_is_inside || at > 0;
    }
    if (!end_is_inside || depth == max_depth) return false;
    const auto half = std::span(stack_).subspan((depth + 1) * size_, size_);
    const auto holds_half = [&](auto keep) {
      std::ranges::copy(part, half.begin());
      keep(half, n_, 0.5);
      return holds_part(depth + 1);
    };
    return holds_half(keep_before) && holds_half(keep_after);
  }

  const Corridor& corridor_;
  int n_;
  int size_;
  const double* origin_ = nullptr;
  double rounding_ = 0;
  std::vector<double> whole_;
  std::vector<double> centers_;
  std::array<double, 3> radii_{};
  /// The part that is being proved at each depth.
  std::vector<double> stack_;
};

}  // namespace

std::vector<int> segments_not_contained(const Trajectory& curve, const Corridor& corridor,
                                        std::span<const double> crossings) {
  std::vector<int> failed;
  SegmentProof proof(corridor, curve.order);
  std::size_t bubble = 0;
  for (int segment = 0; segment < std::ssize(curve.durations); ++segment) {
    proof.begin(curve.segment(segment));
    for (double from = 0; from < 1;) {
      while (bubble < crossings.size() && crossings[bubble] - segment <= from) ++bubble;
      const double to = bubble < crossings.size() ? std::min(1.0, crossings[bubble] - segment) : 1;
      if (!proof.holds(static_cast<int>(bubble), from, to)) {
        failed.push_back(segment);
        break;
      }
      from = to;
    }
  }
  return failed;
}

}  // namespace bubblecover::detail
