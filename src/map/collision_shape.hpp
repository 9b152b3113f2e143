#pragma once

#include <memory>
#include <vector>

#include "bubblecover/map/map.hpp"

namespace bubblecover {

/// One piece of a robot's link or of an object in a MoveIt scene.
struct CollisionShape {
  enum class Kind { sphere, box, cylinder, mesh };

  Kind kind = Kind::sphere;
  /// From the shape's own frame, where a primitive is centred and a cylinder runs along z.
  Placement<3> pose{};
  /// Of a primitive's bounding box. For a cylinder that is (radius, radius, half the height).
  Point<3> half_size{};
  /// A mesh's triangles, in metres.
  std::shared_ptr<const std::vector<Facet<3>>> triangles{};
};

/// The shape, scaled about its own origin.
CollisionShape scaled(CollisionShape shape, double factor);

/// Adds the shape to the map's obstacles. The bounds stay as they are.
void add_shape(const CollisionShape& shape, Map<3>& map);

}  // namespace bubblecover
