#include "bubblecover/stages/robot/robot.hpp"

#include <fmt/format.h>

#include <utility>

#include "bubblecover/io/text.hpp"
#include "bubblecover/robot/joined_query.hpp"
#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

std::optional<Query<any_dimension>> Robot::draw_query(const Field<any_dimension>& space,
                                                      Random& random, double clearance,
                                                      double min_distance) const {
  return draw_joined_query(space, random, clearance, min_distance);
}

std::string describe_joints(std::span<const JointLabel> joints) {
  std::string text =
      fmt::format("the arm has {} joint{}", joints.size(), joints.size() == 1 ? "" : "s");
  for (const char* separator = ": "; const JointLabel& joint : joints)
    text += std::exchange(separator, ", ") + excerpt(joint.name);
  return text;
}

std::string explain_blocked_end(const Robot& robot, const MapField& field, std::string_view status,
                                std::span<const double> ends) {
  const bool is_start = status == status::start_in_collision;
  if (!is_start && status != status::goal_in_collision) return "";
  const std::size_t size = ends.size() / 2;
  const std::string why = robot.explain_collision(field, ends.subspan(is_start ? 0 : size, size));
  return why.empty() ? why : (is_start ? "the start " : "the goal ") + why;
}

}  // namespace bubblecover
