#pragma once

#include "bubblecover/map/free_space/free_side.hpp"
#include "bubblecover/map/free_space/nesting.hpp"

namespace bubblecover::detail {

/// A map in cells, with all that is known of them before a side is chosen.
template <int Dim>
struct RasterizedMap {
  RasterizedMap(const Map<Dim>& map, const FreeSideRequest<Dim>& request);

  bool is_cloud;
  Box<Dim> extent;
  SurfaceCells<Dim> surfaces;
  /// The same with the floor of the bounds, which closes objects that were modelled with no bottom.
  SurfaceCells<Dim> with_floor_plane;
  /// The cell of the free point.
  std::optional<std::size_t> seed;
  Nesting nesting;
};

}  // namespace bubblecover::detail
