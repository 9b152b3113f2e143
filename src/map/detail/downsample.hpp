#pragma once

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// Replaces the points in each voxel by the centre of their bounding box, and raises `point_radius`
/// so that balls around the new points cover all the old ones. Throws InputError if `voxel_size` is
/// too small for the map.
template <int Dim>
void voxel_downsample(Map<Dim>& map, double voxel_size);

}  // namespace bubblecover::detail
