#pragma once

#include "bubblecover/map/free_space/free_side.hpp"
#include "bubblecover/map/free_space/nesting.hpp"

namespace bubblecover::detail {

/// A map's shapes rasterized into a grid: the input for choosing which side of them is free.
template <int Dim>
struct RasterizedMap {
  RasterizedMap(const Map<Dim>& map, const FreeSideRequest<Dim>& request);

  bool is_cloud;
  Box<Dim> extent;
  SurfaceCells<Dim> surfaces;
  /// `surfaces` plus a plane at the bottom of the bounds, which closes objects that were modelled
  /// without a bottom face.
  SurfaceCells<Dim> with_floor_plane;
  /// The cell of `free_point`, if that is given.
  std::optional<std::size_t> seed;
  Nesting nesting;
};

}  // namespace bubblecover::detail
