#include "bubblecover/robot/joint_space.hpp"

#include <deque>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {
namespace {

constexpr double allowance = 1e-6;

// Calls `visit(clearance, levers)` for each sphere and each checked pair of spheres.
template <class Visit>
void measure(const RobotModel& robot, const Field<3>& world, std::span<const double> pose,
             Visit visit) {
  const auto poses = link_poses(robot, pose);
  const auto spheres = placed_spheres(robot, poses);
  std::vector<double> levers(pose.size());
  const auto add_levers = [&](const Point<3>& center, int link, int base) {
    for (; link != base; link = robot.links[link].parent) {
      const RobotLink& at = robot.links[link];
      if (at.variable < 0) continue;
      const double lever = norm(cross(poses[link].undo(center), at.axis));
      levers[at.variable] +=
          std::abs(at.multiplier) * (at.motion == JointMotion::prismatic ? 1 : lever);
    }
  };
  for (int link = 0; link < std::ssize(robot.links); ++link) {
    const RobotLink& at = robot.links[link];
    for (const Ball<3>& sphere : std::span(spheres).subspan(at.first_sphere, at.sphere_count)) {
      std::ranges::fill(levers, 0);
      add_levers(sphere.center, link, -1);
      visit(world.distance(sphere.center) - sphere.radius - at.padding - allowance, levers);
    }
  }
  for (const auto& [a, b] : robot.checked_pairs) {
    int base = a;
    for (int other = b; base != other;) {
      int& later = base > other ? base : other;
      later = robot.links[later].parent;
    }
    const auto of = [&](int link) {
      return std::span(spheres).subspan(robot.links[link].first_sphere,
                                        robot.links[link].sphere_count);
    };
    for (const Ball<3>& first : of(a)) {
      for (const Ball<3>& second : of(b)) {
        std::ranges::fill(levers, 0);
        add_levers(first.center, a, base);
        add_levers(second.center, b, base);
        visit(distance(first.center, second.center) - first.radius - second.radius - allowance,
              levers);
      }
    }
  }
}

bool is_within(const PlannedJoint& joint, double value) {
  return joint.is_continuous ? std::isfinite(value) : value >= joint.lower && value <= joint.upper;
}

}  // namespace

JointSpace::JointSpace(RobotModel robot, std::shared_ptr<const Field<3>> world)
    : robot_(std::move(robot)),
      world_(std::move(world)),
      bounds_(Box<any_dimension>::empty(static_cast<int>(robot_.joints.size()))) {
  for (int joint = 0; joint < bounds_.dimension(); ++joint) {
    bounds_.min[joint] = robot_.joints[joint].lower;
    bounds_.max[joint] = robot_.joints[joint].upper;
  }
}

double JointSpace::distance(const Point<any_dimension>& pose) const {
  Point<any_dimension> values = pose;
  for (int joint = 0; joint < values.size(); ++joint) {
    if (bounds_.min[joint] == bounds_.max[joint]) values[joint] = bounds_.min[joint];
    if (!is_within(robot_.joints[joint], values[joint])) return 0;
  }
  double least = 100;
  measure(robot_, *world_, values, [&](double clearance, const std::vector<double>& levers) {
    double squares = 0;
    for (const double lever : levers) squares += lever * lever;
    least = clearance > 0 ? std::min(least, clearance / std::sqrt(squares)) : 0;
  });
  return least;
}

Proof JointSpace::prove_edge(std::span<const double> from, std::span<const double> to,
                             ProofEffort& effort) const {
  std::vector<double> points(from.begin(), from.end());
  points.insert(points.end(), to.begin(), to.end());
  return prove_bezier(points, effort);
}

Proof JointSpace::prove_bezier(std::span<const double> control_points, ProofEffort& effort) const {
  const std::size_t joints = robot_.joints.size();
  const std::size_t count = control_points.size() / joints;
  const auto order = static_cast<double>(count - 1);
  std::vector<double> speeds(joints);
  for (std::size_t i = 0; i < control_points.size(); ++i) {
    if (!is_within(robot_.joints[i % joints], control_points[i])) return {Verdict::blocked, 0.5};
    if (i < joints) continue;
    const double speed = order * std::abs(control_points[i] - control_points[i - joints]);
    speeds[i % joints] = std::max(speeds[i % joints], speed);
  }
  for (std::deque<std::array<double, 2>> gaps{{0, 1}}; !gaps.empty(); gaps.pop_front()) {
    InterruptScope::poll();
    if (effort.poses >= effort.max_poses) return {Verdict::out_of_budget};
    ++effort.poses;
    effort.field_calls += std::ssize(robot_.spheres);
    const auto [low, high] = gaps.front();
    const double middle = (low + high) / 2;
    std::vector<double> pose(control_points.begin(), control_points.end());
    for (std::size_t size = pose.size() - joints; size > 0; size -= joints) {
      for (std::size_t i = 0; i < size; ++i) pose[i] += middle * (pose[i + joints] - pose[i]);
    }
    pose.resize(joints);
    double reach = 1;
    measure(robot_, *world_, pose, [&](double clearance, const std::vector<double>& levers) {
      double speed = 0;
      for (std::size_t joint = 0; joint < joints; ++joint) speed += levers[joint] * speeds[joint];
      reach = clearance > 10 * allowance ? std::min(reach, clearance / speed) : 0;
    });
    if (reach == 0) return {Verdict::blocked, middle};
    if (middle - reach <= low) continue;
    gaps.push_back({low, middle - reach});
    gaps.push_back({middle + reach, high});
  }
  return {};
}

NearestObstacle JointSpace::nearest_obstacle(std::span<const double> pose) const {
  const std::vector<Placement<3>> poses = link_poses(robot_, pose);
  NearestObstacle nearest;
  for (int link = 0; link < std::ssize(robot_.links); ++link) {
    for (const Ball<3>& own : robot_.spheres_of(link)) {
      const Ball<3> sphere{poses[link].apply(own.center), own.radius + robot_.links[link].padding};
      Point<3> away;
      const double value = world_->distance_and_gradient(sphere.center, away);
      if (value - sphere.radius >= nearest.clearance) continue;
      nearest = {link, sphere, value - sphere.radius, sphere.center - std::max(value, 0.0) * away};
    }
  }
  return nearest;
}

}  // namespace bubblecover
