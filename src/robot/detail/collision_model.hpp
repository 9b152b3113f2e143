#pragma once

#include <vector>

#include "bubblecover/field/field.hpp"
#include "bubblecover/robot/detail/obstacles.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover::detail {

/// A robot in a map, laid out for `measure_poses`. It is in single precision, with positions
/// relative to the robot's base. Every radius includes the allowance for rounding.
struct CollisionModel {
  /// All that one joint moves rigidly. The joint's axis is the frame's z axis. Frame 0 is at rest.
  struct Frame {
    int parent = -1;
    /// The number of joints that move it.
    int depth = 0;
    /// In the parent's frame, with the joint at zero.
    std::array<std::array<float, 3>, 3> axes{};
    std::array<float, 3> origin{};
    bool is_prismatic = false;
    /// The joint's value is `multiplier * pose[variable] + offset`, in turns or metres.
    int variable = 0;
    double multiplier = 0;
    double offset = 0;
    /// The joint's speed if the variable's is 1, rounded up.
    float gear = 0;
    /// The same for a Euclidean ball. It is more if several joints share the variable.
    float gear_in_ball = 0;
  };

  /// As SphereNode, with the centre in its body's frame.
  struct Sphere {
    std::array<float, 3> center;
    float radius;
    int first_child;
    int children;
  };

  /// A link that has spheres.
  struct Body {
    int frame;
    int root;
    float padding;
    /// Covers the rounding of a sphere's distance from an axis.
    float lever_allowance;
    /// From the root's centre to the farthest centre of a leaf.
    float extent;
    /// Its `depth` + 1 rows in `PoseBatch::speeds`.
    int first_speed;
  };

  /// Two bodies that must not touch, or a body and the map. `joints` counts those that move each
  /// body relative to the other, from the body towards the base.
  struct Check {
    static constexpr int map = -1;
    std::array<int, 2> bodies;
    std::array<int, 2> joints;
  };

  /// `field` must outlive this.
  CollisionModel(const RobotModel& robot, const Field<3>& field);

  const Field<3>* world;
  Point<3> base;
  /// Empty unless `world` is the exact field of a few primitives.
  Obstacles obstacles;
  int variables;
  std::vector<Frame> frames;
  std::vector<Sphere> spheres;
  std::vector<Body> bodies;
  int speed_rows = 0;
  /// The likeliest to fail come first, and those that no joint affects last.
  std::vector<Check> checks;
  int moving_checks = 0;
  /// Their numbers: 0, 1, 2...
  std::vector<int> all_checks;
  /// A pose with less clearance than this counts as blocked, so that every proof ends.
  float min_clearance = 0;
  /// For each variable, a bound on the speed of any sphere if the variable's is 1, as a share of
  /// the robot's size.
  std::vector<double> levers;
};

}  // namespace bubblecover::detail
