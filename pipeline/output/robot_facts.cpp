#include "bubblecover/pipeline/output/robot_facts.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/stages/urdf/model_json.hpp"

namespace bubblecover {
namespace {

using FactLines = std::vector<std::vector<std::string>>;

Json pose_facts(const RobotModel& model, const std::vector<double>& pose) {
  if (pose.size() != model.joints.size()) {
    throw InputError(fmt::format("--at has {} values, but {}", pose.size(),
                                 describe_joints(joint_labels(model))));
  }
  const std::optional<std::string> why = why_invalid(model, pose);
  Json facts{{"pose", pose}, {"is_valid", !why}, {"message", why ? "the pose " + *why : ""}};
  const std::vector<Placement<3>> poses = link_poses(model, pose);
  for (std::size_t link = 0; link < poses.size(); ++link)
    facts["link_poses"][model.links[link].name] = matrix_as_json(poses[link]);
  return facts;
}

std::string millimetre_position(std::vector<double> position) {
  for (double& x : position) x = std::round(1000 * x) / 1000 + 0.0;
  return format_position(position);
}

std::string joint_table(const Json& joints) {
  FactLines lines{{"joint", "unit", "lower", "upper", "max_velocity", "max_acceleration"}};
  for (const Json& joint : joints) {
    const auto cell = [&](const char* key, bool applies = true) {
      const double value = joint[key];
      return applies && std::isfinite(value) ? fmt::format("{:.5g}", value) : "-";
    };
    const bool has_ends = !joint["is_continuous"].get<bool>();
    lines.push_back({joint["name"], joint["unit"], cell("lower", has_ends), cell("upper", has_ends),
                     cell("max_velocity"), cell("max_acceleration")});
  }
  return format_table(lines, 2);
}

std::string pose_table(const Json& pose) {
  FactLines lines;
  for (const auto& [link, matrix] : pose["link_poses"].items())
    lines.push_back({link, millimetre_position({matrix[0][3], matrix[1][3], matrix[2][3]})});
  std::string verdict = pose["message"];
  if (verdict.empty()) verdict = "within the limits, and without self-collision";
  return printable(fmt::format("at {}: {}",
                               format_position(pose["pose"].get<std::vector<double>>()), verdict)) +
         '\n' + format_table(lines, 2);
}

}  // namespace

Json robot_facts(const UrdfProblem& robot, const std::vector<std::vector<double>>& poses) {
  const RobotModel& model = robot.model;
  MeshList meshes;
  const Box<3> reach = reach_box(model);
  Json facts{{"path", robot.files.front().path.string()},
             {"format", "urdf"},
             {"name", model.name},
             {"group", robot.group},
             {"joints", model_as_json(model, meshes)["joints"]},
             {"counts",
              {{"links", model.links.size()},
               {"spheres", model.spheres.size()},
               {"checked_pairs", model.checked_pairs.size()}}},
             {"reach",
              {{"min", std::vector(reach.min.begin(), reach.min.end())},
               {"max", std::vector(reach.max.begin(), reach.max.end())}}},
             {"sha256", robot.files.front().sha256}};
  for (const RobotLink& link : model.links)
    facts["links"].push_back({{"name", link.name}, {"spheres", link.sphere_count}});
  for (const std::vector<double>& pose : poses) facts["poses"].push_back(pose_facts(model, pose));
  return facts;
}

std::string robot_facts_text(const Json& facts) {
  FactLines lines{{"format", facts["format"]}, {"name", facts["name"]}};
  if (!facts["group"].get<std::string>().empty()) lines.push_back({"group", facts["group"]});
  for (const auto& [name, count] : facts["counts"].items()) lines.push_back({name, count.dump()});
  lines.push_back(
      {"reach", fmt::format("within {} to {}", millimetre_position(facts["reach"]["min"]),
                            millimetre_position(facts["reach"]["max"]))});
  lines.push_back({"sha256", facts["sha256"]});
  std::string text = format_table(lines, 2) + '\n' + joint_table(facts["joints"]);
  for (const Json& pose : facts.value("poses", Json::array())) text += '\n' + pose_table(pose);
  return text;
}

}  // namespace bubblecover
