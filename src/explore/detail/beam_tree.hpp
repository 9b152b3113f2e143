#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/geometry/point.hpp"

namespace bubblecover::detail {

/// A bounding-cone hierarchy over a sensor's beams, for finding the nearest tail. A beam's tail is
/// the half-line beyond its measured range: the only part of the beam that may be in an obstacle.
template <int Dim>
class BeamTree {
 public:
  /// The ranges at which the tails of one scan begin.
  struct Tails {
    /// In the tree's order.
    std::vector<double> of_beam;
    /// The nearest in each cone.
    std::vector<double> of_cone;
  };

  explicit BeamTree(std::span<const Point<Dim>> directions);

  /// `ranges` are in the order of the directions.
  Tails tails(std::span<const double> ranges) const;

  /// The distance from `offset`, relative to the sensor, to the nearest tail, or `limit` if that is
  /// less. The search stops at the first tail nearer than `stop_below`, which need not be the
  /// nearest.
  double distance(const Tails& tails, const Point<Dim>& offset, double stop_below,
                  double limit) const;

 private:
  struct Beam {
    Point<Dim> direction;
    std::uint32_t number;
  };

  struct Cone {
    Point<Dim> axis;
    /// Of the half angle.
    double cos;
    double sin;
    std::uint32_t first;
    std::uint32_t end;
    /// The first child is the next cone. 0 in a leaf.
    std::uint32_t second_child = 0;
  };

  void add_cone(std::uint32_t first, std::uint32_t end);

  std::vector<Beam> beams_;
  std::vector<Cone> cones_;
};

}  // namespace bubblecover::detail
