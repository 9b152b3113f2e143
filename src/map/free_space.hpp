#pragma once

#include <optional>
#include <string_view>

#include "bubblecover/map/map.hpp"

namespace bubblecover {

/// The rule for what is free around a mesh or a point cloud, which define only surfaces.
enum class FreeSpace {
  /// `inside` if the surfaces enclose a room that holds most of them, else `outside`. The winding
  /// order of faces is ignored.
  automatic,
  /// The enclosed rooms. Holes in their walls are closed at about the wall's plane.
  inside,
  /// The bounds, minus the regions that the surfaces seal off.
  outside,
  /// Everything within the bounds.
  everywhere,
};

/// Sets `map.mask` from the map's shapes, and returns the rule it used. A cell that
/// touches a surface stays free, so the distance to a whole wall is exact. Throws InputError if
/// `inside` finds no room.
template <int Dim>
FreeSpace mark_free_space(Map<Dim>& map, FreeSpace rule,
                          std::optional<double> cell_size = std::nullopt,
                          const InputLimits& limits = {});

std::string_view describe(FreeSpace rule);

}  // namespace bubblecover
