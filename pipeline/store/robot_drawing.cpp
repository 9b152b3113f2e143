#include "bubblecover/pipeline/store/robot_drawing.hpp"

#include "bubblecover/stages/urdf/model_json.hpp"

namespace bubblecover {

void write_robots(const Group& file, const Experiment& experiment) {
  const auto has_model = [](const Environment& each) { return each.robot->model() != nullptr; };
  if (std::ranges::none_of(experiment.environments, has_model)) return;
  const Group robots = file.add_group("robots");
  const Group environments = file.group("environments");
  std::map<std::string, std::size_t> numbers;
  MeshList meshes;
  Json checksums = Json::object();
  for (std::size_t i = 0; i < experiment.environments.size(); ++i) {
    const Robot& robot = *experiment.environments[i].robot;
    if (robot.model() == nullptr) continue;
    const auto [known, is_new] =
        numbers.emplace(compact(model_as_json(*robot.model(), meshes)), numbers.size());
    if (is_new) robots.add_group(std::to_string(known->second)).set("model", known->first);
    const Group environment = environments.group(std::to_string(i));
    environment.set("robot", known->second);
    environment.set("robot_base", matrix_as_json(robot.model()->base));
    if (robot.requested_query()) environment.set("has_request", 1);
    for (const auto& [path, sha256] : robot.files()) checksums[path.string()] = sha256;
  }
  const Group stored = file.add_group("meshes");
  for (std::size_t i = 0; i < meshes.meshes().size(); ++i)
    stored.write_array(std::to_string(i), meshes.meshes()[i], {3, 3});
  file.set("robot_checksums", checksums);
}

}  // namespace bubblecover
