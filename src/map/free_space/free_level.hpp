#pragma once

#include "bubblecover/map/free_space/nesting.hpp"
#include "bubblecover/map/free_space/occlusion.hpp"

namespace bubblecover::detail {

struct LevelChoice {
  Level level;
  /// Whether the evidence for another level was nearly as strong.
  bool is_ambiguous = false;
};

/// Which level of a mesh's shells is free. Shells are solids, unless one holds the rest of the
/// scene, or several fill the map as rooms side by side do. `expects_solids` asks for contents
/// before a shell counts as a room. Some shell must enclose a cell.
LevelChoice choose_free_level(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Occlusion<3>& occlusion, const Box<3>& extent,
                              bool expects_solids);

}  // namespace bubblecover::detail
