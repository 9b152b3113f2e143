#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover {

/// Uniform points of the space in which the robot fits, against which covers are measured. It is
/// immutable. `Dim` is 2 or 3.
template <int Dim>
class FreeSample {
 public:
  /// Throws InputError if the robot fits in less than a thousandth of the bounds.
  FreeSample(const Field<Dim>& exact, double robot_radius, int count, Random& random);

  /// The area or volume in which the robot's centre may be.
  double volume() const { return volume_; }
  std::span<const Point<Dim>> points() const { return points_; }

  /// The share of the points in bubbles joined to the start, after 0, `every`, 2 * `every`, ...
  /// iterations, up to the first multiple that reaches `iterations`. `added_in` gives the iteration
  /// of each bubble. The goal's bubble is left out, since no sampler found it.
  std::vector<double> reachable_share(const Cover<Dim>& cover,
                                      std::span<const std::int64_t> added_in,
                                      std::int64_t iterations, std::int64_t every) const;

 private:
  class UncoveredPoints;

  void build_tree(std::size_t node, std::span<Point<Dim>> points);

  double volume_ = 0;
  std::vector<Point<Dim>> points_;
  /// A k-d tree in heap order, whose nodes halve `points_`.
  std::vector<Box<Dim>> boxes_;
};

}  // namespace bubblecover
