#pragma once

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

bool is_moveit_scene(const Source& source);

/// Gives the objects in `moveit` only. `place_moveit_objects` makes the map of them.
ParsedMap read_moveit_scene(const Source& source);

/// Scales the objects about the origin, applies `motion`, and fills the map. A scene has no walls,
/// so the bounds leave room around the objects, and for an arm at the robot's base.
void place_moveit_objects(ParsedMap& file, double scale, const Placement<3>& motion);

}  // namespace bubblecover::detail
