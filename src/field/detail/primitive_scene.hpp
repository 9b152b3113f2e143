#pragma once

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// A second base class of the exact field. A jointed robot measures a small scene of primitives
/// itself, for many poses at once.
class PrimitiveScene {
 public:
  /// Null unless the map consists of at most 240 boxes, cylinders and balls.
  const Map<3>* primitives() const { return primitives_ ? &*primitives_ : nullptr; }

 protected:
  explicit PrimitiveScene(const Map<2>& /*map*/) {}
  explicit PrimitiveScene(const Map<3>& map) {
    constexpr std::size_t max_shapes = 240;
    const std::size_t shapes =
        map.blocks.size() + map.tilted_blocks.size() + map.cylinders.size() + map.balls.size();
    if (shapes <= max_shapes && map.points.empty() && map.facets.empty() &&
        map.ellipsoids.empty() && !map.mask) {
      primitives_ = map;
    }
  }
  ~PrimitiveScene() = default;

 private:
  std::optional<Map<3>> primitives_;
};

}  // namespace bubblecover::detail
