#pragma once

#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// The nearest empty cell whose centre is visible from `point`, to seed the flood fill. Throws
/// InputError if there is none within a few cells.
template <int Dim>
std::size_t cell_of_free_point(const Point<Dim>& point, const Map<Dim>& map,
                               const SurfaceCells<Dim>& surfaces);

}  // namespace bubblecover::detail
