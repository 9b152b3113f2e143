#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

/// Casts a ray from each cell towards each of its 26 neighbours (8 in 2D), and records which rays
/// hit a surface. As in ambient occlusion, the fraction of hits estimates the solid angle that the
/// surfaces subtend. Unlike a generalised winding number, it needs no consistent winding.
template <int Dim>
class Occlusion {
 public:
  static constexpr int directions = Dim == 2 ? 8 : 26;

  /// `touched` is not 0 where there is a surface. The outermost cells must be empty.
  Occlusion(const Grid<Dim>& grid, const std::vector<std::uint8_t>& touched);

  int blocked(std::size_t cell) const { return std::popcount(bits_[cell]); }

  /// Whether there are surfaces on both sides along some axis.
  bool is_between(std::size_t cell) const {
    return (bits_[cell] & bits_[cell] >> pairs & along_axes_) != 0;
  }

  /// Whether all rays in some axis-aligned plane through the cell hit a surface.
  bool is_walled_in(std::size_t cell) const {
    return std::ranges::any_of(across_axis_,
                               [&](std::uint32_t plane) { return (bits_[cell] & plane) == plane; });
  }

  /// Whether the ray straight down, or straight up, hits a surface. Up is the last axis.
  bool has_floor(std::size_t cell) const { return (bits_[cell] >> down & 1U) != 0; }
  bool has_roof(std::size_t cell) const { return (bits_[cell] >> (pairs + down) & 1U) != 0; }

 private:
  /// Bit `pairs + d` is the ray opposite to that of bit `d`.
  static constexpr int pairs = directions / 2;
  static constexpr int down = Dim == 2 ? 1 : 4;

  std::vector<std::uint32_t> bits_;
  std::uint32_t along_axes_ = 0;
  std::array<std::uint32_t, Dim> across_axis_{};
};

}  // namespace bubblecover::detail
