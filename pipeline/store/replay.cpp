#include "bubblecover/pipeline/store/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/config/single_map.hpp"
#include "bubblecover/pipeline/experiment/trial.hpp"
#include "bubblecover/pipeline/store/field_cache.hpp"
#include "bubblecover/pipeline/store/format.hpp"
#include "bubblecover/pipeline/store/outcome_columns.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"

namespace bubblecover {
namespace {

void check_only_paths(const std::vector<std::string>& overrides, bool has_robot, bool has_request) {
  std::vector<std::string> keys{"ingest.path", "fit.lidar.poses"};
  if (has_robot)
    keys.insert(keys.end(),
                {"robot.urdf", "robot.srdf", "robot.joint_limits", "robot.model_paths"});
  if (has_request) keys.emplace_back("queries.path");
  for (const std::string& assignment : overrides) {
    if (std::ranges::count(keys, assignment.substr(0, assignment.find('='))) > 0) continue;
    throw InputError(fmt::format(
        "--set {} would make it another trial; replay takes only {} and {}", excerpt(assignment),
        fmt::join(keys.begin(), keys.end() - 1, ", "), keys.back()));
  }
}

// From the options that the results record, so the config's file is not needed.
Config config_of_trial(const ResultsFile& results, const Trial& trial,
                       const std::vector<std::string>& overrides, const Log& log) {
  const Manifest& manifest = results.manifest();
  const EnvironmentEntry& environment = manifest.environments[trial.environment];
  const Group stored =
      results.root().group("environments").group(std::to_string(trial.environment));
  const bool has_request = !stored.attribute("has_request").is_null();
  check_only_paths(overrides, !stored.attribute("robot").is_null(), has_request);
  Json flat = environment.options;
  flat.update(manifest.planners[trial.planner].options);
  const auto pair = environment.pair(trial.query);
  const auto middle = pair.begin() + environment.dimension;
  // A request also says where the other joints rest, and what the robot holds.
  if (!has_request) {
    flat["queries"] = {{"pairs", Json::array({{{"start", Reals(pair.begin(), middle)},
                                               {"goal", Reals(middle, pair.end())}}})}};
  }
  if (flat.contains("robot")) flat.erase("robot_radius");
  flat["repeats"] = 1;
  const std::string map = flat["ingest"]["path"];
  return single_map_config(map, std::move(flat), overrides, log);
}

// Another version may compute ids differently, so for its results only the map's checksum is
// compared.
void check_same_inputs(const Experiment& experiment, const ResultsFile& results,
                       const Trial& trial) {
  const Group& root = results.root();
  const Json map =
      root.group("environments").group(std::to_string(trial.environment)).attribute("map");
  const bool same = root.attribute("sources") == build::sources
                        ? experiment.manifest.environments[0].id ==
                              results.manifest().environments[trial.environment].id
                        : root.group("maps").group(map.dump()).attribute("sha256") ==
                              experiment.maps[0].ingested.sha256;
  if (same) return;
  const Json robot_files = root.attribute("robot_checksums");
  for (const auto& [path, sha256] : experiment.environments[0].robot->files()) {
    if (compact(robot_files).find(sha256) != std::string::npos) continue;
    throw InputError(
        fmt::format("{} has changed since the run; give it as it was with --set", path.string()));
  }
  throw InputError(
      fmt::format("{}, a file that it names or the lidar's poses have changed since the run; give "
                  "them as they were with --set",
                  experiment.maps[0].path.string()));
}

}  // namespace

std::size_t find_row(const ResultsFile& results, const std::string& trial) {
  constexpr std::size_t id_digits = 16;
  std::size_t row = results.size();
  if (trial.size() == id_digits) {
    const auto ids = results.root().group("trials").read_all<Texts>("trial_id");
    row = std::ranges::find(ids, lower_case(trial)) - ids.begin();
  } else if (std::from_chars(trial.data(), trial.data() + trial.size(), row).ptr !=
             trial.data() + trial.size()) {
    row = results.size();
  }
  if (row < results.size()) return row;
  throw InputError(fmt::format("{} has no trial \"{}\"; give a trial_id, or a row from 0 to {}",
                               results.path().string(), excerpt(trial), results.size() - 1));
}

Outcome run_again(const ResultsFile& results, const Trial& trial,
                  const std::vector<std::string>& overrides, const Log& log) {
  Config config = config_of_trial(results, trial, overrides, log);
  const IngestStage& ingest = config.environments[0].section.ingest;
  if (!exists(ingest.path))
    throw InputError(
        fmt::format("the map {} is not there; say where it is with --set ingest.path=FILE",
                    ingest.path.string()));
  Experiment experiment = load_experiment(std::move(config), log);
  check_same_inputs(experiment, results, trial);
  fit_fields(experiment, log, folder_cache(Folder{results.path().parent_path()}.fields(), log));
  const Trial alone{.repeat = trial.repeat};
  return TrialRunner(experiment).run({&alone, 1}, saved_trajectory | saved_cover).front();
}

std::vector<Texts> list_differences(const Json& stored, const Json& replayed) {
  std::vector<Texts> lines;
  for (const auto& [key, value] : stored.items()) {
    const std::string now = compact(replayed.value(key, Json()));
    // An older version did not record these counts.
    if ((key == "field_calls" || key == "shared_bytes") && value == not_counted) continue;
    if (!key.starts_with("seconds") && compact(value) != now)
      lines.push_back({key, excerpt(compact(value)), excerpt(now)});
  }
  return lines;
}

}  // namespace bubblecover
