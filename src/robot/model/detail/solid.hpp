#pragma once

#include <optional>

#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/geometry/box.hpp"
#include "bubblecover/map/collision_shape.hpp"
#include "bubblecover/robot/model/detail/closed_mesh.hpp"

namespace bubblecover::detail {

struct Depth {
  /// The distance to the surface, negative outside.
  double value = 0;
  /// The unit vector along which it grows, or zero where there is none.
  Point<3> inward;
};

/// A box, a cylinder or a mesh in its own frame, as a signed distance.
class Solid {
 public:
  explicit Solid(const CollisionShape& shape);

  const Box<3>& box() const { return box_; }
  bool has_holes() const { return mesh_ && mesh_->has_holes(); }
  Depth depth(const Point<3>& point) const;

 private:
  CollisionShape::Kind kind_;
  Box<3> box_;
  std::optional<ClosedMesh> mesh_;
  ShapeTree surface_;
};

}  // namespace bubblecover::detail
