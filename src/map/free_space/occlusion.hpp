#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

/// For each cell, which of the rays towards its neighbours by face, edge or corner meet a surface.
/// Their share estimates the solid angle of the surfaces, as a generalised winding number does, but
/// needs no winding.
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

  /// Whether, in the plane across some axis, no ray escapes.
  bool is_walled_in(std::size_t cell) const {
    return std::ranges::any_of(across_axis_,
                               [&](std::uint32_t plane) { return (bits_[cell] & plane) == plane; });
  }

  /// Along the last axis.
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
