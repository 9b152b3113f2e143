#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// Covers the segment from the start to the goal with bubbles. It measures the middle of each
/// stretch that is still uncovered, breadth first, which also finds a collision early.
template <int Dim>
class StraightLine {
 public:
  /// True if the segment is proved free. It is then the builder's path. False if it collides, or
  /// runs so near an obstacle that a bent path is much cheaper to prove. A call to the field has up
  /// to `batch` points.
  bool prove(CoverBuilder<Dim>& builder, int batch);

 private:
  /// The part of the line that a bubble covers.
  struct Interval {
    double middle;
    double radius;
    std::uint32_t number;
    /// The index of the next one along the line.
    std::uint32_t next;
  };
  struct Stretch {
    double from;
    double to;
    /// The index of the interval before it.
    std::uint32_t after;
  };

  bool bisect(CoverBuilder<Dim>& builder);
  bool subdivide(CoverBuilder<Dim>& builder, int batch);
  bool keep(CoverBuilder<Dim>& builder, std::uint32_t after, double along, double radius);
  void note_uncovered(const Stretch& stretch);
  bool write(const Cover<Dim>& cover, BubblePath& path);
  Point<Dim> at(double along) const { return start_ + along * direction_; }

  Point<Dim> start_;
  Point<Dim> direction_;
  double length_ = 0;
  double min_radius_ = 0;
  std::vector<Interval> intervals_;
  std::vector<const Interval*> chain_;
  /// A queue, whose front is at `next_`.
  std::vector<Stretch> uncovered_;
  std::size_t next_ = 0;
  std::vector<double> places_;
  std::vector<Point<Dim>> centers_;
  std::vector<double> radii_;
};

}  // namespace bubblecover::detail
