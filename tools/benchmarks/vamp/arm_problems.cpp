#include "arm_problems.hpp"

#include <fmt/format.h>

#include <numbers>
#include <set>

#include "ball_models.hpp"
#include "bubblecover/map/read_map.hpp"

namespace vamp_race {
namespace {

using namespace bubblecover;

std::vector<TiltedBlock> boxes_of(const Map<3>& map) {
  std::vector<TiltedBlock> boxes = map.tilted_blocks;
  for (const auto& [center, half_size, yaw] : map.blocks)
    boxes.push_back({{Placement<3>::turning(yaw).axes, center}, half_size});
  return boxes;
}

TiltedBlock box_around(const Cylinder& cylinder) {
  const auto& [center, axis, half_height, radius] = cylinder;
  const Point<3> side =
      cross(std::abs(axis[1]) < 0.9 ? Point<3>{0, 1, 0} : Point<3>{1, 0, 0}, axis);
  const Point<3> x = (1 / norm(side)) * side;
  return {{{x, cross(axis, x), axis}, center}, {radius, radius, half_height}};
}

// From -half to half, both included.
std::vector<double> spread(double half, double spacing) {
  const int gaps = std::max(static_cast<int>(std::ceil(2 * half / spacing)), 1);
  std::vector<double> values;
  for (int i = 0; i <= gaps; ++i) values.push_back(half * (2.0 * i / gaps - 1));
  return values;
}

void add_points(const TiltedBlock& box, double spacing, std::vector<Point<3>>& points) {
  const auto& half = box.half_size;
  const std::vector<double> heights = spread(half[2], spacing);
  const std::vector<double> ends{-half[2], half[2]};
  for (const double x : spread(half[0], spacing)) {
    for (const double y : spread(half[1], spacing)) {
      const bool is_side = std::abs(x) == half[0] || std::abs(y) == half[1];
      for (const double z : is_side ? heights : ends) points.push_back(box.pose.apply({x, y, z}));
    }
  }
}

void add_points(const Cylinder& cylinder, double spacing, std::vector<Point<3>>& points) {
  const Placement<3> pose = box_around(cylinder).pose;
  for (const double z : spread(cylinder.half_height, spacing)) {
    for (const double radius : spread(cylinder.radius, spacing)) {
      if (radius < (std::abs(z) == cylinder.half_height ? 0 : cylinder.radius)) continue;
      for (const double angle : spread(std::numbers::pi, spacing / radius))
        points.push_back(pose.apply({radius * std::cos(angle), radius * std::sin(angle), z}));
    }
  }
}

double distance_to(const TiltedBlock& box, const Point<3>& point) {
  Point<3> gap = box.pose.undo(point);
  for (int axis = 0; axis < 3; ++axis)
    gap[axis] = std::max(std::abs(gap[axis]) - box.half_size[axis], 0.0);
  return norm(gap);
}

double distance_to(const Cylinder& cylinder, const Point<3>& point) {
  const Point<3> offset = point - cylinder.center;
  return norm(Point<2>{std::max(norm(cross(offset, cylinder.axis)) - cylinder.radius, 0.0),
                       std::max(std::abs(dot(offset, cylinder.axis)) - cylinder.half_height, 0.0)});
}

// A ball around each link's placed spheres, which spares most exact tests.
std::vector<Ball<3>> link_balls(const RobotModel& robot, const std::vector<Ball<3>>& spheres) {
  std::vector<Ball<3>> balls(robot.links.size());
  for (std::size_t link = 0; link < balls.size(); ++link) {
    const RobotLink& own = robot.links[link];
    for (const Ball<3>& sphere : std::span(spheres).subspan(own.first_sphere, own.sphere_count)) {
      Ball<3>& ball = balls[link];
      if (ball.radius == 0) ball.center = spheres[own.first_sphere + own.sphere_count / 2].center;
      ball.radius = std::max(ball.radius, distance(ball.center, sphere.center) + sphere.radius);
    }
  }
  return balls;
}

}  // namespace

std::vector<ArmProblem> read_arm_problems(const RobotOptions& robot,
                                          const std::filesystem::path& folder, int per_family) {
  const RobotDescription description = read_robot(robot);
  std::vector<ArmProblem> problems;
  for (const auto& family : std::set<std::filesystem::path>(
           std::filesystem::directory_iterator(folder), std::filesystem::directory_iterator())) {
    for (int number = 1; number <= per_family; ++number) {
      const MapFile scene = read_map(family / fmt::format("scene{:04}.yaml", number));
      const auto request = read_moveit_request(family / fmt::format("request{:04}.yaml", number));
      ArmProblem& problem = problems.emplace_back(
          ArmProblem{make_robot_problem(description, scene.moveit.get(), request),
                     family.filename().string(), number, std::get<Map<3>>(scene.map)});
      problem.map.bounds = bounds_for_robot(problem.robot);
    }
  }
  return problems;
}

BallModel vamp_scene(const ArmProblem& problem) {
  BallModel model;
  std::vector<TiltedBlock> boxes = boxes_of(problem.map);
  for (const Cylinder& cylinder : problem.map.cylinders) {
    const auto& [center, axis, half_height, radius] = cylinder;
    if (problem.family.starts_with("box")) {
      boxes.push_back(box_around(cylinder));
    } else {
      model.capsules.push_back({to_vector(center - half_height * axis),
                                to_vector(2 * half_height * axis), static_cast<float>(radius)});
    }
  }
  for (const auto& [pose, half_size] : boxes) {
    const auto& [x, y, z] = pose.axes;
    model.cuboids.push_back(
        {to_vector(pose.offset), {to_vector(x), to_vector(y), to_vector(z)}, to_vector(half_size)});
  }
  return model;
}

Map<3> as_cloud(const Map<3>& scene, double spacing) {
  Map<3> cloud;
  cloud.bounds = scene.bounds;
  for (const TiltedBlock& box : boxes_of(scene)) add_points(box, spacing, cloud.points);
  for (const Cylinder& cylinder : scene.cylinders) add_points(cylinder, spacing, cloud.points);
  return cloud;
}

double penetration(const ArmProblem& problem, std::span<const double> pose) {
  const RobotModel& robot = problem.robot;
  const std::vector<Placement<3>> poses = link_poses(robot, pose);
  const std::vector<Ball<3>> spheres = placed_spheres(robot, poses);
  const std::vector<Ball<3>> balls = link_balls(robot, spheres);
  double depth = 0;
  const auto test = [&](const auto& obstacle) {
    for (std::size_t link = 0; link < balls.size(); ++link) {
      if (distance_to(obstacle, balls[link].center) >= balls[link].radius) continue;
      const RobotLink& own = robot.links[link];
      for (const Ball<3>& sphere : std::span(spheres).subspan(own.first_sphere, own.sphere_count))
        depth = std::max(depth, sphere.radius - distance_to(obstacle, sphere.center));
    }
  };
  std::ranges::for_each(boxes_of(problem.map), test);
  std::ranges::for_each(problem.map.cylinders, test);
  for (const auto& [a, b] : robot.checked_pairs) {
    if (distance(balls[a].center, balls[b].center) < balls[a].radius + balls[b].radius)
      depth = std::max(depth, -link_distance(robot, poses, {a, b}));
  }
  return depth;
}

double penetration(const ArmProblem& problem, std::span<const double> corners, double step) {
  const std::size_t joints = problem.robot.joints.size();
  double depth = 0;
  for (std::size_t at = joints; at < corners.size(); at += joints) {
    const Point<any_dimension> from(corners.subspan(at - joints, joints));
    const Point<any_dimension> to(corners.subspan(at, joints));
    const int steps = 1 + static_cast<int>(distance(from, to) / step);
    for (int i = 0; i <= steps; ++i)
      depth = std::max(depth, penetration(problem, from + (1.0 * i / steps) * (to - from)));
  }
  return depth;
}

}  // namespace vamp_race
