#include "ball_models.hpp"

#include <fmt/format.h>

#include <numbers>
#include <stdexcept>

#include "bubblecover/geometry/grid.hpp"

namespace vamp_race {
namespace {

using namespace bubblecover;

template <int Dim>
BallModel empty_model(std::string name, const Box<Dim>& bounds, double robot_radius) {
  const Box<Dim> centers = bounds.inflated(Point<Dim>::filled(Dim, -robot_radius));
  BallModel model;
  model.name = std::move(name);
  model.robot_radius = static_cast<float>(robot_radius);
  model.low = to_vector(centers.min);
  model.high = to_vector(centers.max);
  return model;
}

void add_cuboid(BallModel& model, const Point<3>& center, const Point<3>& x, const Point<3>& z,
                const Point<3>& half_size) {
  model.cuboids.push_back({to_vector(center),
                           {to_vector(x), to_vector(cross(z, x)), to_vector(z)},
                           to_vector(half_size)});
}

void add_cylinder(BallModel& model, const Cylinder& cylinder) {
  const auto& [center, axis, half_height, radius] = cylinder;
  const bool capsule_is_smaller =
      std::numbers::pi * (half_height + 2 * radius / 3) < 4 * half_height;
  if (capsule_is_smaller) {
    model.capsules.push_back({to_vector(center - half_height * axis),
                              to_vector(2 * half_height * axis), static_cast<float>(radius)});
  } else {
    const Point<3> side =
        cross(std::abs(axis[1]) < 0.9 ? Point<3>{0, 1, 0} : Point<3>{1, 0, 0}, axis);
    add_cuboid(model, center, (1 / norm(side)) * side, axis, {radius, radius, half_height});
  }
}

// Points in buckets, each of which blocks the positions within `reach`.
class Cloud {
 public:
  Cloud(const Box<3>& bounds, double reach)
      : grid_(Grid<3>::over(bounds, reach, 3)), buckets_(grid_.cells()) {}

  void add(const Point<3>& point) {
    buckets_[grid_.index(grid_.locate(point).value())].push_back(point);
  }

  bool blocks(const Point<3>& position) const {
    const auto [x, y, z] = grid_.locate(position).value();
    for (int i = 0; i < 27; ++i) {
      for (const Point<3>& point :
           buckets_[grid_.index({x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1})]) {
        if (distance(point, position) < grid_.cell_size) return true;
      }
    }
    return false;
  }

 private:
  Grid<3> grid_;
  std::vector<std::vector<Point<3>>> buckets_;
};

}  // namespace

BallModel height_field_model(const Field<2>& exact, double robot_radius, double cell_size) {
  BallModel model = empty_model(fmt::format("height field of {} m cells", cell_size),
                                exact.bounds(), robot_radius);
  auto grid = Grid<2>::over(exact.bounds(), cell_size);
  for (int& cells : grid.shape) cells += cells % 2;
  auto& field = model.height_field;
  field.center = to_vector(0.5 * (grid.box().min + grid.box().max));
  field.cell_size = static_cast<float>(cell_size);
  field.columns = grid.shape[0];
  field.rows = grid.shape[1];
  // A free cell is free all over, so that the model is not to blame for an unsafe path.
  const double needed = robot_radius + cell_size / std::numbers::sqrt2;
  for (std::size_t index = grid.cells(); index-- > 0;) {
    field.heights.push_back(exact.distance(grid.center(grid.cell(index))) < needed ? 1e3F : -1e3F);
  }
  return model;
}

BallModel primitives_model(const Map<3>& map, double robot_radius) {
  if (map.mask || !map.points.empty() || !map.facets.empty() || !map.ellipsoids.empty()) {
    throw std::invalid_argument("the map has shapes that VAMP lacks; model it as a cloud");
  }
  BallModel model = empty_model("primitives", map.bounds, robot_radius);
  for (const auto& [center, half_size, yaw] : map.blocks) {
    add_cuboid(model, center, {std::cos(yaw), std::sin(yaw), 0}, {0, 0, 1}, half_size);
  }
  for (const auto& [pose, half_size] : map.tilted_blocks) {
    add_cuboid(model, pose.offset, pose.axes[0], pose.axes[2], half_size);
  }
  for (const auto& [center, radius] : map.balls) {
    model.capsules.push_back({to_vector(center), {}, static_cast<float>(radius)});
  }
  for (const Cylinder& cylinder : map.cylinders) add_cylinder(model, cylinder);
  return model;
}

BallModel cloud_model(const Field<3>& exact, double robot_radius, double spacing) {
  BallModel model =
      empty_model(fmt::format("cloud of {} m spacing", spacing), exact.bounds(), robot_radius);
  // Enough to keep the ball off a flat wall between four points.
  model.point_radius =
      static_cast<float>(std::hypot(robot_radius, spacing / std::numbers::sqrt2) - robot_radius);
  // Out of step with a voxel map's cells, whose centres are equally far from several faces.
  auto probes = Grid<3>::over(exact.bounds(), 0.47 * spacing, 1);
  probes.origin = probes.origin + spacing * Point<3>{0.07, 0.17, 0.23};
  Cloud cloud(exact.bounds(), robot_radius + model.point_radius);
  for (std::size_t index = 0; index < probes.cells(); ++index) {
    const Point<3> probe = probes.center(probes.cell(index));
    Point<3> gradient;
    const double distance = exact.distance_and_gradient(probe, gradient);
    const bool is_near = distance > 0 && std::abs(distance - robot_radius) < spacing / 3;
    if (!is_near || distance == exact.bounds().depth(probe)) continue;
    if (std::abs(norm(gradient) - 1) > 0.01) continue;
    const Point<3> contact = probe - distance * gradient;
    if (cloud.blocks(contact + 0.95 * robot_radius * gradient)) continue;
    cloud.add(contact);
    model.cloud.push_back(to_vector(contact));
  }
  return model;
}

}  // namespace vamp_race
