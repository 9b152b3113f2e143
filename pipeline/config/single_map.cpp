#include "bubblecover/pipeline/config/single_map.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/config/installation.hpp"
#include "bubblecover/pipeline/config/overrides.hpp"
#include "bubblecover/pipeline/config/sweep.hpp"

namespace bubblecover {
namespace {

Json take_sections(Json& flat, const std::vector<std::string>& keys) {
  Json taken = Json::object();
  for (const std::string& key : keys) {
    if (flat.contains(key)) taken[key] = flat[key];
    flat.erase(key);
  }
  return taken;
}

// An existing file takes precedence. "flat" names a bundled scene but "flat.json" does not, since
// that may be a mistyped path to the user's own file.
std::string file_or_bundled_scene(const std::string& map, const Log& log) {
  const std::filesystem::path path = map;
  std::error_code ignored;
  if (path.is_absolute() || (exists(path, ignored) && !is_directory(path, ignored))) return map;
  const std::filesystem::path scenes = bundled_configs() / "scenes";
  std::filesystem::path scene =
      path.parent_path() == "scenes" ? scenes / path.filename() : scenes / (map + ".json");
  if (!is_regular_file(scene, ignored)) scene = bundled_robots() / (map + ".yaml");
  if (!is_regular_file(scene, ignored)) return map;
  log(fmt::format("{} is the bundled scene {}", map, scene.string()));
  return scene;
}

}  // namespace

std::string without_list_prefix(std::string message) {
  for (const std::string_view lead :
       {"options: environments[0].", "options: planners[0].", "options: "}) {
    if (message.starts_with(lead)) message.erase(0, lead.size());
  }
  return message;
}

Config single_entry_config(const std::string& map, Json flat,
                           const std::vector<std::string>& overrides, const Log& log) {
  flat["ingest"]["path"] = file_or_bundled_scene(map, log);
  // Only `replay` passes a planar arm. Take it out before the overrides, so that --set cannot add
  // one: the other commands have no flags for it.
  const Json arm = take_sections(flat, {"arm"});
  for (const std::string& assignment : overrides) apply_override(flat, assignment);
  if (contains_sweep(flat)) throw InputError("--set: a sweep takes a config and `bubblecover run`");
  const std::string stem = std::filesystem::path(map).stem().string();
  const std::string name = stem.find('*') == std::string::npos ? stem : "maps";
  Json environment{{"name", name.empty() ? "map" : name}};
  environment.update(take_sections(flat, {"ingest", "fit", "robot", "queries"}));
  environment.update(arm);
  Json planner{{"name", "default"}};
  planner.update(take_sections(flat, planner_sections()));
  flat["environments"] = Json::array({environment});
  flat["planners"] = Json::array({planner});
  try {
    return read_config(std::move(flat), "options", "");
  } catch (const InputError& error) {
    throw InputError(without_list_prefix(error.what()));
  }
}

Config single_map_config(const std::string& map, Json flat,
                         const std::vector<std::string>& overrides, const Log& log) {
  Config config = single_entry_config(map, std::move(flat), overrides, log);
  if (config.environments.size() == 1) return config;
  throw InputError(fmt::format(
      "the * matches {} files, but this command takes one; `bubblecover init` and a config take "
      "several",
      config.environments.size()));
}

}  // namespace bubblecover
