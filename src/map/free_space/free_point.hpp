#pragma once

#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

/// The nearest cell that no surface touches and that is on the point's side of every facet. Throws
/// InputError if the point lies in a gap too narrow for one.
template <int Dim>
std::size_t cell_of_free_point(const Point<Dim>& point, const Map<Dim>& map,
                               const SurfaceCells<Dim>& surfaces);

}  // namespace bubblecover::detail
