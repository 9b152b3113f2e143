#include "bubblecover/geometry/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

template <int Dim>
double count_cells(const Box<Dim>& box, double cell_size, int padding) {
  double cells = 1;
  for (const double side : box.size()) cells *= std::floor(side / cell_size) + 1 + 2 * padding;
  return cells;
}

}  // namespace

template <int Dim>
Grid<Dim> Grid<Dim>::over(const Box<Dim>& box, double cell_size, int padding,
                          const InputLimits& limits) {
  const double cells = count_cells(box, cell_size, padding);
  // Connected components are labelled with 32-bit integers.
  const auto most = std::min<std::int64_t>(limits.cells, std::numeric_limits<std::int32_t>::max());
  if (!(cells <= static_cast<double>(most))) {
    throw InputError(fmt::format(
        "cells of {:g} m make a grid of {:.3g} cells, over the limit of {}; raise cell_size",
        cell_size, cells, most));
  }
  Grid grid{box.min - Point<Dim>::filled(Dim, padding * cell_size), cell_size};
  for (int axis = 0; axis < Dim; ++axis) {
    grid.shape[axis] = static_cast<int>(box.size()[axis] / cell_size) + 1 + 2 * padding;
  }
  return grid;
}

template <int Dim>
double Grid<Dim>::cell_size_for(const Box<Dim>& box, double cells) {
  double size = norm(box.size());
  if (!(size > 0)) return 1;
  while (count_cells(box, size, 0) < cells) size *= 0.98;
  return size;
}

template struct Grid<2>;
template struct Grid<3>;

}  // namespace bubblecover
