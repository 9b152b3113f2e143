#pragma once

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// Replaces the points in each voxel by the middle of their box, and sets `point_radius` so that
/// the new points' balls hold all the old points. Throws InputError if the voxels are too many.
template <int Dim>
void voxel_downsample(Map<Dim>& map, double voxel_size);

}  // namespace bubblecover::detail
