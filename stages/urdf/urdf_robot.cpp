#include "bubblecover/stages/urdf/urdf_robot.hpp"

#include <fmt/format.h>

#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/audit/audit.hpp"
#include "bubblecover/robot/model/moveit_problem.hpp"
#include "bubblecover/stages/urdf/collision_message.hpp"
#include "bubblecover/stages/urdf/random_query.hpp"

namespace bubblecover {

UrdfRobot::UrdfRobot(UrdfProblem problem, double padding, UrdfWorld world)
    : problem_(std::move(problem)),
      world_(std::move(world)),
      model_(with_padding(problem_.model, padding)),
      fixed_(sort_fixed_links(model_, world_)) {
  for (const int link : fixed_.supported) model_.links[link].ignores_obstacles = true;
}

std::vector<std::string> UrdfRobot::warnings() const {
  if (fixed_.supported.empty()) return {};
  std::vector<std::string> names;
  for (const int link : fixed_.supported) names.push_back(model_.links[link].name);
  return {fmt::format(
      "these links never move and touch the map, so they are not checked against it: {}; if the "
      "robot stands there, list them in robot.touch_links, and otherwise see robot.base",
      list_of_names(names))};
}

RobotModel UrdfRobot::planned_model() const {
  RobotModel planned = model_;
  for (const int link : fixed_.clear) planned.links[link].ignores_obstacles = true;
  return planned;
}

AnyField UrdfRobot::space(const MapField& field) const {
  return std::make_shared<const JointSpace>(planned_model(), std::get<FieldPointer<3>>(field));
}

double UrdfRobot::least_distance(const Trajectory& trajectory, double tolerance) const {
  const double clearance = least_clearance(model_, *world_.exact, trajectory, tolerance).clearance;
  // A motion beyond a joint's limit is no safer than one that collides.
  const JointPeak excess = position_excess(model_, trajectory);
  return excess.joint < 0 ? clearance : std::min(clearance, -excess.value);
}

double UrdfRobot::thinnest_radius() const {
  double least = std::numeric_limits<double>::infinity();
  for (int link = 0; link < std::ssize(model_.links); ++link) {
    for (const Ball<3>& sphere : model_.spheres_of(link))
      least = std::min(least, sphere.radius + model_.links[link].padding);
  }
  return least;
}

std::shared_ptr<const Robot> UrdfRobot::with_radius(double radius) const {
  return std::make_shared<const UrdfRobot>(problem_, radius, world_);
}

std::optional<Query<any_dimension>> UrdfRobot::draw_query(const Field<any_dimension>& space,
                                                          Random& random, double clearance,
                                                          double min_distance) const {
  return draw_joint_query(dynamic_cast<const JointSpace&>(space), random, clearance, min_distance);
}

std::string UrdfRobot::explain_collision(const MapField& field,
                                         std::span<const double> pose) const {
  return describe_collision(JointSpace(planned_model(), std::get<FieldPointer<3>>(field)), world_,
                            pose);
}

std::string UrdfRobot::explain_unsafe(const Trajectory& trajectory, double tolerance) const {
  if (const JointPeak excess = position_excess(model_, trajectory); excess.joint >= 0) {
    return fmt::format(R"(takes "{}" beyond its limits by {:.2g})",
                       model_.joints[excess.joint].name, excess.value);
  }
  const LeastClearance least = least_clearance(model_, *world_.exact, trajectory, tolerance);
  if (least.link < 0) return "";
  std::string other;
  if (least.other_link >= 0) {
    other = model_.links[least.other_link].name;
  } else if (world_.scene) {
    other = nearest_object(*world_.scene, least.sphere.center);
  }
  return fmt::format(R"(leaves "{}" a clearance of {:.2g} m from {} after {:.3g} s)",
                     model_.links[least.link].name, least.clearance,
                     other.empty() ? "an obstacle" : '"' + excerpt(other) + '"', least.time);
}

}  // namespace bubblecover
