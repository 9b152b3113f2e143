#include "bubblecover/robot/joint_space.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "bubblecover/robot/detail/motion_prover.hpp"

namespace bubblecover {
namespace {

// Larger angles have too few digits left within one turn.
constexpr double max_angle = 1e6;
// The radius of a ball that nothing limits.
constexpr float max_radius = 100;

bool is_within(const PlannedJoint& joint, double value) {
  return std::abs(value) <= max_angle &&
         (joint.is_continuous || (value >= joint.lower && value <= joint.upper));
}

bool is_within(const RobotModel& robot, std::span<const double> pose) {
  if (pose.size() != robot.joints.size()) {
    throw std::invalid_argument(fmt::format("a pose has {} values, but the robot has {} joints",
                                            pose.size(), robot.joints.size()));
  }
  return std::ranges::equal(robot.joints, pose, [](const PlannedJoint& joint, double value) {
    return is_within(joint, value);
  });
}

// Returns whether the pose is within the limits. If not, the lane gets one that is.
bool set_lane(detail::PoseBatch& batch, int lane, const RobotModel& robot,
              const Point<any_dimension>& pose) {
  bool is_valid = pose.size() == std::ssize(robot.joints);
  for (int axis = 0; axis < std::ssize(robot.joints); ++axis) {
    const PlannedJoint& joint = robot.joints[axis];
    const bool is_locked = joint.lower == joint.upper;
    is_valid = is_valid && (is_locked || is_within(joint, pose[axis]));
    batch.values[axis][lane] = is_valid && !is_locked ? pose[axis] : joint.lower;
  }
  return is_valid;
}

detail::PoseBatch& batch_for(const detail::CollisionModel& model) {
  thread_local detail::PoseBatch batch;
  batch.prepare(model);
  batch.wanted.lane.fill(max_radius);
  return batch;
}

void measure(const detail::CollisionModel& model, detail::Measure what, detail::PoseBatch& batch) {
  for (auto& values : batch.values)
    std::fill(values.begin() + batch.count, values.end(), values[0]);
  detail::measure_poses(model, model.all_checks, what, batch);
}

detail::MotionProver& prover_for(const detail::CollisionModel& model) {
  thread_local detail::MotionProver prover;
  prover.begin(model, /*from_free_poses=*/false);
  return prover;
}

}  // namespace

JointSpace::JointSpace(RobotModel robot, std::shared_ptr<const Field<3>> world)
    : robot_(std::move(robot)),
      world_(std::move(world)),
      bounds_(Box<any_dimension>::empty(static_cast<int>(robot_.joints.size()))) {
  if (!world_ || robot_.joints.empty())
    throw std::invalid_argument("a joint space needs a map's field, and a robot with a joint");
  for (int joint = 0; joint < bounds_.dimension(); ++joint) {
    bounds_.min[joint] = robot_.joints[joint].lower;
    bounds_.max[joint] = robot_.joints[joint].upper;
  }
  model_ = std::make_shared<detail::CollisionModel>(robot_, *world_);
}

double JointSpace::distance(const Point<any_dimension>& pose) const {
  double radius = 0;
  distances({&pose, 1}, {&radius, 1});
  return radius;
}

void JointSpace::distances(std::span<const Point<any_dimension>> poses,
                           std::span<double> out) const {
  constexpr int lanes = detail::Row::size;
  detail::PoseBatch& batch = batch_for(*model_);
  for (std::size_t next = 0; next < poses.size();) {
    std::array<std::size_t, lanes> sources{};
    for (batch.count = 0; batch.count < lanes && next < poses.size(); ++next) {
      out[next] = 0;
      if (set_lane(batch, batch.count, robot_, poses[next])) sources[batch.count++] = next;
    }
    if (batch.count == 0) return;
    measure(*model_, detail::Measure::balls, batch);
    for (int lane = 0; lane < batch.count; ++lane) {
      if ((batch.blocked >> lane) % 2 == 0) out[sources[lane]] = batch.reach.lane[lane];
    }
  }
}

bool JointSpace::has_clearance(const Point<any_dimension>& pose, double margin) const {
  if (margin != 0) return distance(pose) > margin;
  detail::PoseBatch& batch = batch_for(*model_);
  if (!set_lane(batch, 0, robot_, pose)) return false;
  batch.count = 1;
  measure(*model_, detail::Measure::poses, batch);
  return batch.blocked == 0;
}

int JointSpace::preferred_batch() const {
  return world_->preferred_batch() > 1 ? detail::Row::size : 1;
}

Proof JointSpace::prove_edge(std::span<const double> from, std::span<const double> to,
                             ProofEffort& effort) const {
  if (!is_within(robot_, from)) return {Verdict::blocked, 0};
  if (!is_within(robot_, to)) return {Verdict::blocked, 1};
  return prover_for(*model_).prove_edge(from, to, effort);
}

Proof JointSpace::prove_bezier(std::span<const double> control_points, ProofEffort& effort) const {
  const std::size_t joints = robot_.joints.size();
  const std::size_t count = control_points.size() / joints;
  if (count == 0 || count * joints != control_points.size()) {
    throw std::invalid_argument(fmt::format("{} values are no control points for {} joints",
                                            control_points.size(), joints));
  }
  for (std::size_t k = 0; k < count; ++k) {
    if (is_within(robot_, control_points.subspan(k * joints, joints))) continue;
    return {Verdict::blocked, k == 0 ? 0 : static_cast<double>(k) / static_cast<double>(count - 1)};
  }
  return prover_for(*model_).prove_bezier(control_points, effort);
}

NearestObstacle JointSpace::nearest_obstacle(std::span<const double> pose) const {
  const std::vector<Placement<3>> poses = link_poses(robot_, pose);
  NearestObstacle nearest;
  for (int link = 0; link < std::ssize(robot_.links); ++link) {
    if (robot_.links[link].ignores_obstacles) continue;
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
