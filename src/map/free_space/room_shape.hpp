#pragma once

#include <vector>

#include "bubblecover/map/free_space/occlusion.hpp"
#include "bubblecover/map/free_space/surface_cells.hpp"

namespace bubblecover::detail {

struct RoomDecision {
  bool is_room = true;
  bool is_ambiguous = false;
};

/// Whether the empty, sealed space `inside` is shaped like a room, rather than like solid walls or
/// like terrain with objects on it. `outside` is the space that would be free if `inside` were
/// solid. A cloud's cells are too coarse to tell a wall from a corridor, so only the tests for
/// terrain can reject a cloud.
RoomDecision classify_shape(const std::vector<bool>& inside, const std::vector<bool>& outside,
                            const SurfaceCells<3>& surfaces, const Occlusion<3>& occlusion,
                            bool is_cloud);

}  // namespace bubblecover::detail
