#pragma once

#include <vector>

#include "bubblecover/io/limits.hpp"
#include "bubblecover/map/collision_shape.hpp"

namespace bubblecover {

struct EnclosingSpheres {
  /// In the shape's own frame, before its `pose`.
  std::vector<Ball<3>> spheres;
  /// Whether the shape is a mesh whose holes had to be closed.
  bool has_holes = false;
};

/// Few spheres whose union holds the whole solid, and has no point farther than `tolerance` from
/// it. A sphere is returned as it is. A mesh's solid is its surface and all that this encloses,
/// once each hole is closed by a fan of triangles. The result is the same on every machine. Throws
/// InputError if the tolerance is too small for the shape's size.
EnclosingSpheres enclose_in_spheres(const CollisionShape& shape, double tolerance,
                                    const InputLimits& limits = {});

}  // namespace bubblecover
