#pragma once

#include <any>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "bubblecover/geometry/query.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/io/limits.hpp"
#include "bubblecover/stages/fit/any_field.hpp"
#include "bubblecover/stages/options/log.hpp"
#include "bubblecover/stages/robot/joint_label.hpp"
#include "bubblecover/trajectory/trajectory.hpp"

namespace bubblecover {

struct MoveItScene;
struct RobotModel;

struct InputFile {
  std::filesystem::path path;
  std::string sha256;
};

/// A robot in a map. It gives the space to plan in, and audits trajectories. It is immutable.
class Robot {
 public:
  virtual ~Robot() = default;

  /// The field of the robot's configurations, given an exact or a fitted field of the map.
  virtual AnyField space(const MapField& field) const = 0;
  /// A configuration is free where the value of `space` is above this.
  virtual double margin() const = 0;
  /// The coordinates of `space`. Empty if they are those of the map.
  virtual std::vector<JointLabel> joints() const { return {}; }

  /// Metres by which its body extends around the centre point, the lines or the surfaces from which
  /// `least_distance` measures.
  virtual double radius() const = 0;
  /// The least distance from those to the map's own geometry during a trajectory in `space`. The
  /// true value is at most `tolerance` lower.
  virtual double least_distance(const Trajectory& trajectory, double tolerance) const = 0;
  /// The radius of its thinnest part, which might pass between the points of a cloud.
  virtual double thinnest_radius() const { return radius(); }

  /// The robot for which pairs are drawn if `queries.radius` is set.
  virtual std::shared_ptr<const Robot> with_radius(double radius) const = 0;
  /// A connected start and goal in a `space` of joints. Empty if it finds none.
  virtual std::optional<Query<any_dimension>> draw_query(const Field<any_dimension>& space,
                                                         Random& random, double clearance,
                                                         double min_distance) const;
  /// The start and goal, if it took them from the file of queries when it was placed.
  virtual std::optional<Query<any_dimension>> requested_query() const { return std::nullopt; }

  /// What keeps a configuration from being free on a field of the map, in words that follow "the
  /// start". Empty if it has nothing to tell.
  virtual std::string explain_collision(const MapField& /*field*/,
                                        std::span<const double> /*pose*/) const {
    return "";
  }
  /// The same for a trajectory that fails the audit, in words that follow "the path".
  virtual std::string explain_unsafe(const Trajectory& /*trajectory*/, double /*tolerance*/) const {
    return "";
  }

  /// The files that it was read from. Their contents are part of a trial's identity.
  virtual std::vector<InputFile> files() const { return {}; }
  /// Its links and their geometry, for the results. Null if its options describe it fully.
  virtual const RobotModel* model() const { return nullptr; }
};

/// What the environments of an experiment share, such as a robot that is read once for all maps.
using RobotCache = std::map<std::string, std::any>;

/// Where a robot is placed.
struct RobotSite {
  /// The map's exact field.
  MapField exact{};
  double robot_radius = 0;
  Log log;
  RobotCache& cache;
  InputLimits limits{};
  /// The file of queries. It may be empty.
  std::filesystem::path queries{};
  /// Null for a map of another format.
  std::shared_ptr<const MoveItScene> scene{};
  /// Set for a map without walls. It gives the map other bounds, and returns the new exact field.
  std::function<MapField(const Box<3>&)> set_bounds{};
};

/// Defaults for a space in which those for a ball's metres would be poor.
struct SpaceDefaults {
  double min_radius;
  double resolution;
  double clearance;

  friend bool operator==(const SpaceDefaults&, const SpaceDefaults&) = default;
};

/// The options of one kind of robot. `robot_kinds` in pipeline/config/sections.cpp lists the kinds.
class RobotStage {
 public:
  virtual ~RobotStage() = default;

  virtual void declare(OptionSet& options) = 0;
  /// Puts the robot in a map. Throws InputError if it does not fit.
  virtual std::shared_ptr<const Robot> place(const RobotSite& site) const = 0;
  virtual std::optional<SpaceDefaults> defaults() const { return std::nullopt; }
};

/// For messages: "the arm has 2 joints: q0, q1".
std::string describe_joints(std::span<const JointLabel> joints);

/// The message for a trial that ended with `status`, given its start followed by its goal. Empty
/// unless one of them is in collision and the robot can say why.
std::string explain_blocked_end(const Robot& robot, const MapField& field, std::string_view status,
                                std::span<const double> ends);

}  // namespace bubblecover
