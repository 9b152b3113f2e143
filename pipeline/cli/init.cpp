#include <fmt/format.h>

#include <iostream>

#include "bubblecover/baseline/baseline.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/reference.hpp"
#include "bubblecover/pipeline/config/single_map.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/output/field_picture.hpp"
#include "bubblecover/pipeline/output/picture.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/robot/model/robot_model.hpp"

namespace bubblecover::cli {
namespace {

constexpr const char* schema_file = "bubblecover.schema.json";
constexpr int random_queries = 20;

Json robot_planners() {
  Json others = Json::array({{{"name", "timed"}, {"optimize", {{"objective", "jerk"}}}}});
  if (baselines_available()) {
    others.push_back(
        {{"name", "RRT-Connect"}, {"baseline", {{"type", "rrt_connect"}, {"simplify", true}}}});
  }
  return others;
}

Json comparison_planners() {
  const Json budgets{{"sweep", {1000, 10'000}}};
  Json others =
      Json::array({{{"name", "EBG"},
                    {"cover", {{"type", "ebg"}, {"stop", "budget"}, {"max_queries", budgets}}}}});
  if (!baselines_available()) return others;
  others.push_back(
      {{"name", "RRT-Connect"}, {"baseline", {{"type", "rrt_connect"}, {"simplify", true}}}});
  others.push_back(
      {{"name", "RRT*"},
       {"baseline", {{"type", "rrt_star"}, {"stop", "budget"}, {"max_queries", budgets}}}});
  return others;
}

// Paths on the command line are relative to the working folder, but those in a config are relative
// to the config's folder.
void rebase_paths(Json& environment, const std::filesystem::path& folder) {
  const auto rebase = [&](Json& value) {
    if (!value.is_string()) return;
    const std::filesystem::path path = value.get<std::string>();
    // The folder before any wildcard, and the rest.
    std::filesystem::path head;
    std::filesystem::path tail;
    for (const std::filesystem::path& name : path.parent_path())
      (tail.empty() && is_directory(head / name) ? head : tail) /= name;
    tail /= path.filename();
    const std::string& text = tail.native();
    const bool is_pattern =
        text.find('*') != std::string::npos && !text.starts_with("${") && !text.starts_with("~/");
    if (path.is_absolute() || !(exists(path) || is_pattern)) return;
    // Resolve links in the folder only: a ROS map's image is looked up beside the path as given.
    const auto relative_folder = proximate(std::filesystem::current_path() / head, folder);
    value = (relative_folder / tail).lexically_normal().string();
  };
  for (const char* key :
       {"/ingest/path", "/ingest/model_paths", "/queries/path", "/fit/lidar/poses", "/robot/urdf",
        "/robot/srdf", "/robot/joint_limits", "/robot/model_paths"}) {
    const Json::json_pointer pointer(key);
    if (!environment.contains(pointer)) continue;
    // Iterating over a JSON scalar visits the scalar itself.
    for (Json& value : environment[pointer]) rebase(value);
  }
}

// The config is usable without the picture, so a failure is only a warning.
void draw_free_space(const Experiment& experiment, const std::filesystem::path& path,
                     bool may_replace) {
  if (exists(path) && !may_replace)
    return log_line(fmt::format("warning: {} exists, so no picture is saved; --force replaces it",
                                path.string()));
  const EnvironmentEntry& entry = experiment.manifest.environments[0];
  Json data{{"title", fmt::format("{}: free is {}", experiment.maps[0].path.filename().string(),
                                  experiment.maps[0].ingested.file.free_space)},
            {"marks", Json::array()}};
  const std::int64_t drawn = entry.has_joints() ? 0 : std::min<std::int64_t>(entry.queries(), 100);
  for (std::int64_t i = 0; i < drawn; ++i)
    data["queries"].push_back(std::vector(entry.pair(i).begin(), entry.pair(i).end()));
  std::optional<Point<3>> base;
  if (const RobotModel* model = experiment.environments[0].robot->model()) {
    base = model->base.offset;
    data["marks"].push_back(std::vector(base->begin(), base->end()));
  }
  std::visit(
      [&]<int Dim>(const FieldPointer<Dim>& exact) {
        data["planes"] =
            sample_planes<Dim>(*exact, base ? std::optional(Point<Dim>(*base)) : std::nullopt);
      },
      experiment.maps[0].exact);
  try {
    save_picture(path, data);
    log_line(fmt::format("{} shows what is taken to be free, with the {}; look at it first",
                         path.string(), base ? "robot's base" : "queries"));
  } catch (const std::runtime_error& error) {
    log_line(fmt::format("warning: no picture of the free space is saved: {}", error.what()));
  }
}

}  // namespace

int init(const InitArguments& arguments) {
  const std::filesystem::path out = arguments.out;
  if (exists(out) && (!arguments.force || !is_regular_file(out))) {
    throw InputError(fmt::format("{} exists; choose another file with --out{}", out.string(),
                                 is_regular_file(out) ? ", or give --force" : ""));
  }
  Json flat{{"name", out.stem().string()}, {"repeats", 3}};
  if (arguments.radius || arguments.robot.urdf.empty())
    flat["robot_radius"] = arguments.radius.value_or(Settings().robot_radius);
  add_robot_options(arguments.robot, flat);
  Config read = single_entry_config(arguments.map, flat, arguments.overrides, log_line);
  // The picture shows the queries that the config will have.
  if (!read.written["environments"][0].contains("queries")) {
    for (auto& environment : read.environments) environment.section.queries.random = random_queries;
  }
  const Experiment experiment = load_experiment(std::move(read), log_if_warning);
  const auto is_out = [&](const auto& file) { return exists(out) && equivalent(out, file.path); };
  if (std::ranges::any_of(experiment.maps, is_out))
    throw InputError("--out names the map itself, which that would destroy");
  for (const Environment& environment : experiment.environments) {
    if (std::ranges::any_of(environment.robot->files(), is_out))
      throw InputError("--out names a file of the robot, which that would destroy");
  }

  const std::filesystem::path folder = absolute(out).parent_path();
  Json config{{"$schema", std::string("./") + schema_file}};
  config.update(experiment.config.written);
  rebase_paths(config["environments"][0], folder);
  config["environments"][0].emplace("queries", Json{{"random", random_queries}});
  for (const Json& other :
       experiment.manifest.environments[0].has_joints() ? robot_planners() : comparison_planners())
    config["planners"].push_back(other);

  AtomicFile(folder / schema_file, config_schema()).commit();
  AtomicFile(out, config.dump(2) + '\n').commit();
  std::cout << out.string() << '\n' << std::flush;
  if (!arguments.no_picture)
    draw_free_space(experiment, out.parent_path() / (out.stem().string() + "_free_space.png"),
                    arguments.force);
  log_line(fmt::format("the map is {}D; next: bubblecover run {}", experiment.maps[0].dimension(),
                       out.string()));
  return exit_done;
}

}  // namespace bubblecover::cli
