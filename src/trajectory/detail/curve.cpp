#include "bubblecover/trajectory/detail/curve.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// Sums relative to the bubble's centre, so that large coordinates add only one rounding error.
void write_point(const Spline& spline, const std::vector<double>& points, int segment,
                 const SegmentWeights::value_type& row, double* point) {
  const double* middle = center(spline.corridor(), segment);
  spline.combine_points(segment, row, points, middle, point);
  for (int i = 0; i < spline.corridor().dimension(); ++i) point[i] += middle[i];
}

/// Moves `point` towards `anchor`, which both bubbles hold, until they hold it too. False if it is
/// outside by more than a rounding error.
bool pull_inside(const Corridor& corridor, int bubble, int other, const double* anchor,
                 double* point) {
  const auto inside = [&] {
    return holds(corridor, bubble, point) && holds(corridor, other, point);
  };
  if (inside()) return true;
  if (!nearly_holds(corridor, bubble, point) || !nearly_holds(corridor, other, point)) return false;
  // The fraction doubles up to exactly 1, which lands on the anchor.
  for (double fraction = epsilon; !inside(); fraction *= 2) {
    for (int i = 0; i < corridor.dimension(); ++i) {
      point[i] = anchor[i] + (1 - fraction) * (point[i] - anchor[i]);
    }
  }
  return true;
}

}  // namespace

std::optional<Trajectory> make_curve(const Spline& spline, const std::vector<double>& points) {
  const Corridor& corridor = spline.corridor();
  const int dimension = corridor.dimension();
  const int order = spline.order();
  const int last = bubble_count(corridor) - 1;
  Trajectory curve{dimension, order, corridor.durations,
                   std::vector<double>(corridor.centers.size() * (order + 1))};
  double* point = curve.control_points.data();
  SegmentWeights rows;
  for (int segment = 0; segment <= last; ++segment) {
    spline.bezier_weights(segment, 0, rows);
    for (int k = 0; k <= order; ++k, point += dimension) {
      if (segment == 0 && k < spline.pinned()) {
        std::copy_n(spline.origin(k), dimension, point);
      } else if (segment == last && k > order - spline.pinned()) {
        std::copy_n(spline.origin(spline.first_point(segment) + k), dimension, point);
      } else if (k == 0) {
        std::copy_n(point - dimension, dimension, point);
      } else {
        write_point(spline, points, segment, rows[k], point);
        const int other = k == order ? segment + 1 : segment;
        const double* anchor = k == order ? spline.waypoint(other) : center(corridor, segment);
        if (!pull_inside(corridor, segment, other, anchor, point)) return std::nullopt;
      }
    }
  }
  return curve;
}

}  // namespace bubblecover::detail
