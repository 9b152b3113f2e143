#pragma once

#include <array>
#include <limits>
#include <memory>
#include <span>

#include "bubblecover/field/field.hpp"
#include "bubblecover/robot/model/robot_model.hpp"
#include "bubblecover/robot/proof.hpp"

namespace bubblecover {

namespace detail {
struct CollisionModel;
}

/// Where a pose comes nearest to the map's obstacles.
struct NearestObstacle {
  /// In `RobotModel::links`. -1 if no link is checked against obstacles.
  int link = -1;
  /// The link's sphere in the map, with its padding.
  Ball<3> sphere{};
  /// The field at the sphere's centre minus its radius, in metres. Negative in a collision.
  double clearance = std::numeric_limits<double>::infinity();
  /// The obstacle's nearest point. It is the sphere's centre if that is inside the obstacle, or if
  /// the field has no gradient.
  Point<3> point{};
};

/// The poses of a jointed robot in a map. A pose has a value for each of the model's joints. It is
/// free if it is within the limits, its padded spheres are clear of the map's obstacles, and those
/// of each checked pair of links are clear of each other. docs/joint_space.md has the bound on
/// which all proofs rest. They hold if the map's field never overstates. Plan on it with a robot
/// radius of 0. It is immutable, and so thread-safe.
class JointSpace final : public Field<any_dimension> {
 public:
  /// Takes some microseconds for each link, and does not query `world`.
  JointSpace(RobotModel robot, std::shared_ptr<const Field<3>> world);

  const RobotModel& robot() const { return robot_; }
  const Field<3>& world() const { return *world_; }

  /// The joints' limits, and -pi to pi for a continuous joint, which may also go beyond them.
  const Box<any_dimension>& bounds() const override { return bounds_; }

  /// The radius of a Euclidean ball of poses without collision, or 0 if `pose` is not free. A pose
  /// on a limit is free, so the ball may reach beyond the limits. A joint whose limits are equal is
  /// taken to be at that value.
  double distance(const Point<any_dimension>& pose) const override;
  void distances(std::span<const Point<any_dimension>> poses, std::span<double> out) const override;
  int preferred_batch() const override;
  /// Much quicker than `distance` if `margin` is 0. The two may disagree on a pose whose clearance
  /// is below a millionth of the robot's size.
  bool has_clearance(const Point<any_dimension>& pose, double margin) const override;

  /// Proves the straight motion between two poses, both included.
  Proof prove_edge(std::span<const double> from, std::span<const double> to,
                   ProofEffort& effort) const;

  /// The same for a Bezier segment of any order, laid out as [control point][joint]. It is blocked
  /// if a control point is beyond a limit.
  Proof prove_bezier(std::span<const double> control_points, ProofEffort& effort) const;

  /// For messages. `why_invalid` in robot_model.hpp covers the limits and self-collision.
  NearestObstacle nearest_obstacle(std::span<const double> pose) const;

  /// Internal.
  const detail::CollisionModel& collision_model() const { return *model_; }

 private:
  RobotModel robot_;
  std::shared_ptr<const Field<3>> world_;
  Box<any_dimension> bounds_;
  std::shared_ptr<const detail::CollisionModel> model_;
};

}  // namespace bubblecover
