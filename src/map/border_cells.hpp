#pragma once

#include <vector>

#include "bubblecover/map/cell_mask.hpp"

namespace bubblecover {

/// A run of consecutive cells along x.
template <int Dim>
struct CellStrip {
  typename Grid<Dim>::Cell first;
  int length = 0;
};

/// The blocked cells that share a face with free space. Only these can be the nearest obstacle to a
/// free point.
template <int Dim>
std::vector<CellStrip<Dim>> border_cells(const CellMask<Dim>& mask);

}  // namespace bubblecover
