#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/map/map.hpp"
#include "bubblecover/robot/detail/row.hpp"

namespace bubblecover::detail {

/// The points whose components along the three axes lie between `low` and `high`, grown by
/// `radius`: for a cylinder across the third axis, for a ball all round. In this form, rounding
/// does not grow with a box's size.
template <class Number>
struct Slabs {
  std::array<std::array<Number, 3>, 3> axes;
  std::array<Number, 3> low;
  std::array<Number, 3> high;
  Number radius;
};

struct Obstacle : Slabs<float> {
  /// An upright box has z as its third axis.
  enum class Kind { upright_box, box, cylinder, ball };
  Kind kind;
};

/// A scene of primitives in single precision, with a box beyond each side of its bounds.
struct Obstacles {
  static constexpr int max_count = 256;

  Obstacles() = default;
  /// Positions become relative to `origin`.
  Obstacles(const Map<3>& map, const Point<3>& origin);

  std::vector<Obstacle> each;
  /// The same, sixteen at a time. The lanes left over are far away.
  std::vector<Slabs<Row>> rows;
};

}  // namespace bubblecover::detail
