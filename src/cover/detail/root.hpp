#pragma once

#include <array>
#include <cstdint>

#include "bubblecover/cover/cover.hpp"

namespace bubblecover::detail {

/// The bubble from which one side of a bidirectional search grows.
template <int Dim>
struct Root {
  /// Its number in the cover.
  std::uint32_t number = 0;
  /// The field's gradient at its centre, or zero if that is not known.
  Point<Dim> gradient;
};

/// The start's side and the goal's.
template <int Dim>
using Roots = std::array<Root<Dim>, 2>;

/// Whether the field gave a gradient: it is about a unit vector if so, and else zero.
template <int Dim>
bool is_known(const Point<Dim>& gradient) {
  return std::abs(dot(gradient, gradient) - 1) < 0.5;
}

/// A stricter `overlap` for the searches' chains, since a narrow neck bends the path.
template <int Dim>
bool overlap_well(const Bubble<Dim>& a, const Bubble<Dim>& b) {
  constexpr double min_share = 0.05;
  const Point<Dim> offset = a.center - b.center;
  const double reach = a.radius + b.radius - min_share * std::min(a.radius, b.radius);
  return dot(offset, offset) < reach * reach;
}

}  // namespace bubblecover::detail
