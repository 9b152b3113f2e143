#pragma once

#include <vector>

#include "bubblecover/map/free_space/surface_cells.hpp"
#include "bubblecover/map/free_space/views.hpp"

namespace bubblecover::detail {

struct ShapeVerdict {
  bool is_room = true;
  bool is_close = false;
};

/// Whether an empty, sealed space has the shape of a room, and not that of walls or of the ground
/// with things on it. `outside` is the space that would be free if it were solid. A cloud's
/// cells are too coarse to tell a wall from a corridor, so only the ground is looked for in it.
ShapeVerdict judge_shape(const std::vector<bool>& inside, const std::vector<bool>& outside,
                         const SurfaceCells<3>& surfaces, const Views<3>& views, bool is_cloud);

}  // namespace bubblecover::detail
