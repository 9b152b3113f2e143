#pragma once

#include "bubblecover/map/free_space/nesting.hpp"
#include "bubblecover/map/free_space/occlusion.hpp"

namespace bubblecover::detail {

struct LevelChoice {
  Level level;
  /// Whether the evidence for another level was nearly as strong.
  bool is_ambiguous = false;
};

/// Guesses which nesting level of a mesh's shells is free. Shells count as solids, unless one
/// contains the rest of the scene or several fill the map like adjacent rooms. `expects_solids`,
/// for collision geometry, demands stronger evidence that a shell is a room. `nesting` must not be
/// empty.
LevelChoice choose_free_level(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Occlusion<3>& occlusion, const Box<3>& extent,
                              bool expects_solids);

}  // namespace bubblecover::detail
