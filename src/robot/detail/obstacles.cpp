#include "bubblecover/robot/detail/obstacles.hpp"

#include "bubblecover/robot/detail/rounding.hpp"

namespace bubblecover::detail {
namespace {

// Its square is still finite.
constexpr float far_away = 1e15F;

Obstacle make_obstacle(Obstacle::Kind kind, const std::array<Point<3>, 3>& axes,
                       const Point<3>& center, const Point<3>& half_size, double radius = 0) {
  Obstacle obstacle{{}, kind};
  for (int axis = 0; axis < 3; ++axis) {
    obstacle.axes[axis] = to_floats(axes[axis]);
    obstacle.low[axis] = static_cast<float>(dot(axes[axis], center) - half_size[axis]);
    obstacle.high[axis] = static_cast<float>(dot(axes[axis], center) + half_size[axis]);
  }
  // The distance to a large ball is a difference of large numbers.
  obstacle.radius = static_cast<float>(radius * (1 + 16 * unit_roundoff));
  const bool is_upright = obstacle.axes[2] == std::array<float, 3>{0, 0, 1} &&
                          obstacle.axes[0][2] == 0 && obstacle.axes[1][2] == 0;
  if (kind == Obstacle::Kind::box && is_upright) obstacle.kind = Obstacle::Kind::upright_box;
  return obstacle;
}

Obstacle half_space(int axis, double side, bool is_above) {
  Obstacle wall = make_obstacle(Obstacle::Kind::box, Placement<3>::unit_vectors(), {},
                                Point<3>::filled(3, far_away));
  (is_above ? wall.low : wall.high)[axis] =
      static_cast<float>(std::clamp<double>(side, -far_away, far_away));
  return wall;
}

void set_lane(Slabs<Row>& rows, std::size_t lane, const Obstacle& obstacle) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 3; ++i) rows.axes[axis][i].lane[lane] = obstacle.axes[axis][i];
    rows.low[axis].lane[lane] = obstacle.low[axis];
    rows.high[axis].lane[lane] = obstacle.high[axis];
  }
  rows.radius.lane[lane] = obstacle.radius;
}

}  // namespace

Obstacles::Obstacles(const Map<3>& map, const Point<3>& origin) {
  using enum Obstacle::Kind;
  for (const auto& [center, half_size, yaw] : map.blocks)
    each.push_back(make_obstacle(box, Placement<3>::turning(yaw).axes, center - origin, half_size));
  for (const auto& [pose, half_size] : map.tilted_blocks)
    each.push_back(make_obstacle(box, pose.axes, pose.offset - origin, half_size));
  for (const auto& [center, axis, half_height, radius] : map.cylinders) {
    each.push_back(
        make_obstacle(cylinder, axes_around(axis), center - origin, {0, 0, half_height}, radius));
  }
  for (const auto& [center, radius] : map.balls)
    each.push_back(make_obstacle(ball, Placement<3>::unit_vectors(), center - origin, {}, radius));
  for (int axis = 0; axis < 3; ++axis) {
    each.push_back(half_space(axis, map.bounds.min[axis] - origin[axis], false));
    each.push_back(half_space(axis, map.bounds.max[axis] - origin[axis], true));
  }
  rows.resize((each.size() + Row::size - 1) / Row::size);
  for (std::size_t i = 0; i < rows.size() * Row::size; ++i) {
    set_lane(rows[i / Row::size], i % Row::size,
             i < each.size() ? each[i] : half_space(0, far_away, true));
  }
}

}  // namespace bubblecover::detail
