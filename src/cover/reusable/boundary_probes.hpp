#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/cover.hpp"

namespace bubblecover::detail {

/// Spreads points evenly over the part of a bubble's boundary that no other bubble covers. They lie
/// on a grid on each face of a cube, projected onto the sphere. Blocks of the grid that one
/// neighbour covers are skipped whole, so the cost follows the exposed part.
template <int Dim>
class BoundaryProbes {
 public:
  /// Up to three dimensions, each point of the sphere is within about `reach` of a grid point. In
  /// more, the grid is coarser. At most `limit` points are returned.
  std::span<const Point<Dim>> list(const Cover<Dim>& cover, std::uint32_t number,
                                   std::span<const std::uint32_t> neighbours, double reach,
                                   std::size_t limit);

  /// Whether the last `list` proved that the neighbours cover the whole boundary.
  bool is_enclosed() const { return is_enclosed_; }

 private:
  /// The directions that one neighbour covers: those within an angle of `axis`.
  struct Cap {
    Point<Dim> axis;
    double cosine;
    double sine;
    std::uint32_t number;
  };

  void list_caps(const Cover<Dim>& cover, std::span<const std::uint32_t> neighbours);
  void drop_nested_caps();
  void visit_block(std::size_t first_cap);
  bool filter_caps(std::size_t first_cap, double angle);
  void aim_at_block();

  Bubble<Dim> bubble_;
  /// A stack. Each level of `visit_block` appends the caps that touch its block.
  std::vector<Cap> caps_;
  /// The block holds the cells from `low_` to before `high_` on each axis but the face's.
  std::vector<std::int64_t> low_;
  std::vector<std::int64_t> high_;
  Point<Dim> direction_;
  std::vector<Point<Dim>> points_;
  std::size_t limit_ = 0;
  double cell_size_ = 0;
  int face_axis_ = 0;
  double face_side_ = 0;
  bool is_enclosed_ = false;
};

}  // namespace bubblecover::detail
