#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/reusable/graph.hpp"

namespace bubblecover::detail {

/// Positive if `b` is anticlockwise from `a`.
inline double wedge(const Point<2>& a, const Point<2>& b) { return a[0] * b[1] - a[1] * b[0]; }

/// Divides a union of discs into convex cells, one for each disc. A point belongs to the disc to
/// which its power (squared distance less squared radius) is least. Two cells meet in a portal, a
/// part of the discs' common chord.
///
/// The discs are shrunk by about a millionth, each by a share of its own. That breaks the ties of
/// symmetric maps, and puts all points of the diagram strictly inside the real discs.
class PowerDiagram {
 public:
  /// A point of the union's boundary at which two circles cross. A shortest path in the union bends
  /// only at cusps.
  struct Cusp {
    Point<2> point;
    /// With the union on its left, the boundary arrives along the first disc and leaves along the
    /// second.
    std::array<std::uint32_t, 2> cells;
    /// Unit vectors to the cusps before and after it.
    std::array<Point<2>, 2> chords{};
    /// About the angle by which the polygon of the cusps turns round the obstacle here, or 0.
    double turn = 0;
  };

  /// `index` holds the discs of `cover`.
  PowerDiagram(const Cover<2>& cover, const BubbleIndex<2>& index);

  std::span<const Cusp> cusps() const { return cusps_; }
  /// For each cell, a label of its connected component.
  std::vector<std::uint32_t> components() const { return label_components(portals_); }
  double power(std::uint32_t cell, const Point<2>& point) const {
    const Point<2> offset = point - discs_[cell].center;
    return dot(offset, offset) - discs_[cell].radius * discs_[cell].radius;
  }

  /// Appends the cusps that are visible within the union from a point of the cell.
  void look_from(const Point<2>& point, std::uint32_t cell, std::vector<std::uint32_t>& seen) const;
  void look_from(const Cusp& cusp, std::vector<std::uint32_t>& seen) const;

  /// Where the line `from + share * step` leaves the cell for a neighbour's. The point may be
  /// outside the union. The neighbour is `none` if the line heads away from all.
  struct Crossing {
    std::uint32_t neighbour = none;
    double share = 0;
  };
  Crossing leave(std::uint32_t cell, const Point<2>& from, const Point<2>& step) const;

  std::size_t bytes() const { return bytes_of(discs_) + bytes_of(cusps_) + portals_.bytes(); }

 private:
  struct Portal {
    /// The right and the left end, as seen from inside the cell.
    std::array<Point<2>, 2> ends;
    /// The cusp at each end, or `none` where it ends inside the union.
    std::array<std::uint32_t, 2> cusps;
    std::uint32_t to;
  };

  bool place_portal(std::uint32_t cell, std::uint32_t to, std::span<const std::uint32_t> neighbours,
                    Portal& portal);
  void join_cusps(std::uint32_t cell);
  void look_out_of(std::uint32_t cell, std::uint32_t skipped, const Point<2>& eye,
                   std::vector<std::uint32_t>& seen) const;

  std::vector<Bubble<2>> discs_;
  Lists<Portal> portals_;
  std::vector<Cusp> cusps_;
};

}  // namespace bubblecover::detail
