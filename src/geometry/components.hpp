#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover {

/// The connected components of a set of cells, where cells that share a face are connected.
struct Components {
  /// For each cell, its component, or -1 if it is not in the set. Components are numbered in the
  /// order of their first cells.
  std::vector<std::int32_t> labels;
  /// The number of cells in each component.
  std::vector<std::size_t> sizes;

  /// The component with the most cells. There must be at least one.
  std::int32_t largest() const;
};

template <int Dim>
Components connected_components(const Grid<Dim>& grid, const std::vector<bool>& in_set);

}  // namespace bubblecover
