#pragma once

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// An occupancy grid, a distance grid or a list of points, as the options say or the values show.
ParsedMap make_array_map(const NumberArray& array, const Source& source);

/// A view of an array, indexed by the cells of a grid.
template <int Dim>
struct GridValues {
  const NumberArray& array;
  Grid<Dim> grid;
  std::array<std::size_t, Dim> strides;

  double at(const typename Grid<Dim>::Cell& cell) const {
    std::size_t flat_index = 0;
    for (int axis = 0; axis < Dim; ++axis) flat_index += cell[axis] * strides[axis];
    return array.at(flat_index);
  }
};

/// Each distance sample guarantees a free ball around its cell's centre. Returns the cells that lie
/// in those balls, on a grid four times as fine. Throws InputError if neighbouring values differ
/// too much to be distances.
template <int Dim>
CellMask<Dim> free_mask_from_distances(const GridValues<Dim>& distances,
                                       std::vector<std::string>& warnings);

}  // namespace bubblecover::detail
