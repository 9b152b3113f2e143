#include <fmt/format.h>

#include <iostream>

#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/single_map.hpp"
#include "bubblecover/pipeline/config/reference.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"

namespace bubblecover::cli {
namespace {

constexpr const char* schema_file = "bubblecover.schema.json";

Json rival_planners() {
  const Json budgets{{"sweep", {1000, 10'000}}};
  Json rivals =
      Json::array({{{"name", "EBG"},
                    {"cover", {{"type", "ebg"}, {"stop", "budget"}, {"max_queries", budgets}}}}});
  if (!baselines_available()) return rivals;
  rivals.push_back(
      {{"name", "RRT-Connect"}, {"baseline", {{"type", "rrt_connect"}, {"simplify", true}}}});
  rivals.push_back(
      {{"name", "RRT*"},
       {"baseline", {{"type", "rrt_star"}, {"stop", "budget"}, {"max_queries", budgets}}}});
  return rivals;
}

// Paths on the command line start at the working folder, and those in a config at its own.
void rebase_paths(Json& environment, const std::filesystem::path& folder) {
  for (const char* key : {"/ingest/path", "/queries/path", "/fit/lidar/poses"}) {
    const Json::json_pointer place(key);
    if (!environment.contains(place) || !environment[place].is_string()) continue;
    const std::filesystem::path path = environment[place].get<std::string>();
    if (path.is_absolute() || !exists(path)) continue;
    // The file itself may be a link, which a ROS map's image is not found from.
    const auto home = std::filesystem::proximate(absolute(path).parent_path(), folder);
    environment[place] = (home / path.filename()).lexically_normal().string();
  }
}

}  // namespace

int init(const InitArguments& arguments) {
  const std::filesystem::path out = arguments.out;
  if (exists(out) && (!arguments.force || !is_regular_file(out))) {
    throw InputError(fmt::format("{} exists; choose another file with --out{}", out.string(),
                                 is_regular_file(out) ? ", or give --force" : ""));
  }
  const Json flat{{"name", out.stem().string()},
                  {"repeats", 3},
                  {"robot_radius", arguments.radius.value_or(Settings().robot_radius)}};
  const Experiment experiment =
      load_experiment(single_map_config(arguments.map, flat, arguments.overrides), note_warnings);
  if (exists(out) && equivalent(out, experiment.maps[0].path))
    throw InputError("--out names the map itself, which that would destroy");

  const std::filesystem::path folder = absolute(out).parent_path();
  Json config{{"$schema", std::string("./") + schema_file}};
  config.update(experiment.config.written);
  rebase_paths(config["environments"][0], folder);
  config["environments"][0].emplace("queries", Json{{"random", 20}});
  for (const Json& rival : rival_planners()) config["planners"].push_back(rival);

  AtomicFile(folder / schema_file, config_schema()).commit();
  AtomicFile(out, config.dump(2) + '\n').commit();
  std::cout << out.string() << '\n';
  note(fmt::format("the map is {}D; next: bubblecover run {}", experiment.maps[0].dimension(),
                   out.string()));
  return exit_done;
}

}  // namespace bubblecover::cli
