#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover {

/// The parts of a set of cells that hang together by their faces.
struct Components {
  /// For each cell, its part, or -1 if it is not in the set. Parts are numbered in the order of
  /// their first cells.
  std::vector<std::int32_t> labels;
  /// For each part, its number of cells.
  std::vector<std::size_t> sizes;

  /// The part with most cells. There must be one.
  std::int32_t largest() const;
};

template <int Dim>
Components connected_components(const Grid<Dim>& grid, const std::vector<bool>& in_set);

}  // namespace bubblecover
