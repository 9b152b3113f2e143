#include "bubblecover/robot/detail/collision_model.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "bubblecover/field/detail/primitive_scene.hpp"
#include "bubblecover/robot/detail/rounding.hpp"
#include "bubblecover/robot/detail/sphere_tree.hpp"

namespace bubblecover::detail {
namespace {

// Covers the relative errors of a clearance, a speed and their quotient, for up to 1,000 joints.
constexpr double speed_allowance = 1 + 1e-4;

// Bounds on a frame as the kinematics compute it. docs/joint_space.md derives the factors.
struct FrameBounds {
  /// The length of the chain from the base.
  double length = 0;
  /// The errors of the rotation matrix and of the origin, in units of roundoff.
  double turn_error = 0;
  double error = 0;

  /// The same for a point that is `away` from the origin.
  FrameBounds moved(double away) const {
    return {length + away, turn_error, error + (turn_error + 8) * away + length + away};
  }
};

class ModelBuilder {
 public:
  ModelBuilder(const RobotModel& robot, CollisionModel& model) : robot_(robot), model_(model) {}

  void run() {
    model_.frames.emplace_back();
    for (const RobotLink& link : robot_.links) {
      Mount mount = link.parent < 0 ? Mount{0, {robot_.base.axes, {}}} : mounts_[link.parent];
      mount.placement = link.origin.then(mount.placement);
      mounts_.push_back(link.variable < 0 ? mount : add_frame(link, mount));
      bodies_.push_back(link.sphere_count > 0 ? add_body(link) : -1);
    }
    add_checks();
    for (double& lever : model_.levers) lever /= size_;
    model_.min_clearance = static_cast<float>(16 * unit_roundoff * size_);
  }

 private:
  // Where a link is in the frame that carries it.
  struct Mount {
    int frame;
    Placement<3> placement;
  };

  Mount add_frame(const RobotLink& link, const Mount& mount) {
    const Placement<3> onto_axis{axes_around(link.axis), {}};
    const auto [axes, origin] = onto_axis.then(mount.placement);
    const bool is_prismatic = link.motion == JointMotion::prismatic;
    const double unit = is_prismatic ? 1 : 2 * std::numbers::pi;
    const double gear = speed_allowance * std::abs(link.multiplier);
    const auto sharers = std::ranges::count(robot_.links, link.variable, &RobotLink::variable);
    model_.frames.push_back({mount.frame,
                             model_.frames[mount.frame].depth + 1,
                             {to_floats(axes[0]), to_floats(axes[1]), to_floats(axes[2])},
                             to_floats(origin),
                             is_prismatic,
                             link.variable,
                             link.multiplier / unit,
                             link.offset / unit,
                             static_cast<float>(gear),
                             static_cast<float>(gear * std::sqrt(static_cast<double>(sharers)))});
    FrameBounds bounds = bounds_[mount.frame].moved(norm(origin));
    bounds.turn_error += is_prismatic ? 12 : 36;
    bounds_.push_back(is_prismatic ? bounds.moved(travel(link)) : bounds);
    Placement<3> from_axis;
    for (Point<3>& axis : from_axis.axes) axis = onto_axis.turn_back(axis);
    return {static_cast<int>(bounds_.size()) - 1, from_axis};
  }

  double travel(const RobotLink& link) const {
    const PlannedJoint& joint = robot_.joints[link.variable];
    return std::max(std::abs(link.multiplier * joint.lower + link.offset),
                    std::abs(link.multiplier * joint.upper + link.offset));
  }

  int add_body(const RobotLink& link) {
    const auto& [frame, placement] = mounts_.back();
    std::vector<Ball<3>> leaves;
    for (const Ball<3>& sphere : robot_.spheres_of(static_cast<int>(mounts_.size()) - 1))
      leaves.push_back({placement.apply(sphere.center), sphere.radius});
    const std::vector<SphereNode> tree = make_sphere_tree(leaves);
    double farthest = 0;
    double extent = 0;
    for (const SphereNode& node : tree) {
      farthest = std::max(farthest, norm(node.ball.center));
      extent = std::max(extent, distance(node.ball.center, tree[0].ball.center));
    }
    const FrameBounds bounds = bounds_[frame].moved(farthest);
    // The second term is for the distance to an obstacle, and the factor for products of errors.
    const double size = bounds.length + tree[0].ball.radius + link.padding;
    const double allowance = 1.1 * unit_roundoff * (bounds.error + 12 * size);
    const auto root = static_cast<int>(model_.spheres.size());
    for (const auto& [ball, first_child, children] : tree) {
      model_.spheres.push_back({to_floats(ball.center), static_cast<float>(ball.radius + allowance),
                                root + first_child, children});
    }
    model_.bodies.push_back({frame, root, static_cast<float>(link.padding),
                             static_cast<float>(4 * allowance), static_cast<float>(extent),
                             model_.speed_rows});
    model_.speed_rows += model_.frames[frame].depth + 1;
    size_ = std::max(size_, size);
    note_levers(frame, bounds.length);
    return static_cast<int>(model_.bodies.size()) - 1;
  }

  void note_levers(int frame, double length) {
    for (; frame > 0; frame = model_.frames[frame].parent) {
      const CollisionModel::Frame& joint = model_.frames[frame];
      const double lever = joint.is_prismatic ? 1 : length - bounds_[frame].length;
      model_.levers[joint.variable] = std::max(model_.levers[joint.variable], joint.gear * lever);
    }
  }

  void add_checks() {
    using Check = CollisionModel::Check;
    for (std::size_t link = bodies_.size(); link-- > 0;) {
      if (bodies_[link] < 0 || robot_.links[link].ignores_obstacles) continue;
      const int depth = model_.frames[mounts_[link].frame].depth;
      model_.checks.push_back({{bodies_[link], Check::map}, {depth, 0}});
    }
    for (const auto& [first, second] : robot_.checked_pairs) {
      Check check{{bodies_[first], bodies_[second]}, {0, 0}};
      for (std::array at{mounts_[first].frame, mounts_[second].frame}; at[0] != at[1];) {
        const int later = at[0] > at[1] ? 0 : 1;
        at[later] = model_.frames[at[later]].parent;
        ++check.joints[later];
      }
      model_.checks.push_back(check);
    }
    const auto moves = [](const Check& check) { return check.joints[0] + check.joints[1] > 0; };
    model_.moving_checks = static_cast<int>(std::ranges::count_if(model_.checks, moves));
    std::ranges::stable_partition(model_.checks, moves);
    model_.all_checks.resize(model_.checks.size());
    std::iota(model_.all_checks.begin(), model_.all_checks.end(), 0);
  }

  const RobotModel& robot_;
  CollisionModel& model_;
  /// For each link.
  std::vector<Mount> mounts_;
  std::vector<int> bodies_;
  /// For each frame.
  std::vector<FrameBounds> bounds_{{}};
  double size_ = 1e-6;
};

}  // namespace

CollisionModel::CollisionModel(const RobotModel& robot, const Field<3>& field)
    : world(&field),
      base(robot.base.offset),
      variables(static_cast<int>(robot.joints.size())),
      levers(robot.joints.size()) {
  const auto* scene = dynamic_cast<const PrimitiveScene*>(world);
  if (scene != nullptr && scene->primitives() != nullptr) obstacles = {*scene->primitives(), base};
  ModelBuilder(robot, *this).run();
}

}  // namespace bubblecover::detail
