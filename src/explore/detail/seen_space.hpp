#pragma once

#include <cstdint>
#include <span>
#include <unordered_set>
#include <vector>

#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/explore/detail/beam_tree.hpp"
#include "bubblecover/explore/range_sensor.hpp"

namespace bubblecover::detail {

/// How far a scan can be trusted under the obstacle model. Every obstacle point within `range` of
/// the sensor is near a beam's tail: within `relative_margin` times its distance from the sensor.
/// `range` is 0 if the beams are too few to prove anything.
struct VisibilityBound {
  double range = 0;
  double relative_margin = 0;
};

template <int Dim>
VisibilityBound visibility_bound(const RangeSensor<Dim>& sensor, const ObstacleModel& obstacles);

/// The free space and the returns that a series of scans has shown. `Dim` is 2 or 3.
template <int Dim>
class SeenSpace {
 public:
  /// Of the returns, one is kept in each cell of side `spacing`.
  SeenSpace(RangeSensor<Dim> sensor, const ObstacleModel& obstacles, double spacing);

  /// Takes one range per beam, infinite for no return. Throws std::invalid_argument if their number
  /// is wrong, or one is negative or NaN.
  void add_scan(const Point<Dim>& origin, std::span<const double> ranges);

  /// The radius of the largest ball around `center` that a single scan proves free, or `known` if
  /// that is more. Only the scans from `first_scan` on are used, and no tail farther than `enough`
  /// is sought.
  double visible_radius(const Point<Dim>& center, double enough, std::size_t first_scan = 0,
                        double known = 0) const;

  /// Infinite if there is none. The true distance to an obstacle is at most `range_error` more.
  double distance_to_returns(const Point<Dim>& point) const;

  std::size_t scans() const { return scans_.size(); }
  /// Those that were kept, in the order seen.
  const std::vector<Point<Dim>>& returns() const { return returns_; }
  const VisibilityBound& visibility() const { return visibility_; }
  double range_error() const { return sensor_.range_error; }

 private:
  struct View {
    Point<Dim> origin;
    typename BeamTree<Dim>::Tails tails;
  };

  void add_return(const Point<Dim>& point);

  RangeSensor<Dim> sensor_;
  VisibilityBound visibility_;
  double spacing_;
  BeamTree<Dim> beams_;
  std::vector<View> scans_;
  std::vector<Point<Dim>> returns_;
  BubbleIndex<Dim> return_index_;
  std::unordered_set<std::uint64_t> filled_cells_;
};

}  // namespace bubblecover::detail
