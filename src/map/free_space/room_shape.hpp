#pragma once

#include <vector>

#include "bubblecover/map/free_space/occlusion.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

struct RoomDecision {
  bool is_room = true;
  bool is_ambiguous = false;
};

/// Whether an empty, sealed space has the shape of a room, and not that of walls or of the ground
/// with things on it. `outside` is the space that would be free if it were solid. A cloud's
/// cells are too coarse to tell a wall from a corridor, so only the ground is looked for in it.
RoomDecision classify_shape(const std::vector<bool>& inside, const std::vector<bool>& outside,
                            const SurfaceCells<3>& surfaces, const Occlusion<3>& occlusion,
                            bool is_cloud);

}  // namespace bubblecover::detail
