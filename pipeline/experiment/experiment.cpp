#include "bubblecover/pipeline/experiment/experiment.hpp"

#include <fmt/format.h>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/experiment/brief_log.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"
#include "bubblecover/pipeline/experiment/placement.hpp"
#include "bubblecover/pipeline/experiment/query_lists.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

// Names have columns of their own.
Json without_name(Json swept) {
  swept.erase("name");
  return swept;
}

EnvironmentEntry describe(const Resolved<Settings>& settings,
                          const Resolved<EnvironmentConfig>& environment, const LoadedMap& map,
                          const Robot& robot, const std::vector<ListedQuery>& queries) {
  EnvironmentEntry entry;
  entry.name = environment.section.name;
  entry.swept = settings.swept;
  entry.swept.update(without_name(environment.swept));
  entry.options = settings.options;
  entry.options.erase("description");
  entry.options.update(environment.options);
  // A robot that does not use robot_radius has a radius of 0.
  Json identity = settings.identity;
  entry.options["robot_radius"] = identity["robot_radius"] = robot.radius();
  std::string contents = map.ingested.contents();
  for (const InputFile& file : robot.files()) contents += file.sha256;
  entry.id = Digest().add(contents).add(identity.dump()).add(environment.identity.dump()).seed();
  entry.joints = robot.joints();
  entry.dimension = queries.front().query.start.size();
  for (const auto& [query, optimal_length] : queries) {
    entry.pairs.insert(entry.pairs.end(), query.start.begin(), query.start.end());
    entry.pairs.insert(entry.pairs.end(), query.goal.begin(), query.goal.end());
    entry.optimal_lengths.push_back(optimal_length.value_or(not_measured));
  }
  return entry;
}

// Without `entries`, query tables are not read yet, so each counts as one query.
void check_trial_count(const Config& config, const std::vector<EnvironmentEntry>* entries) {
  double trials = 0;
  std::size_t entry = 0;
  for (const auto& settings : config.settings) {
    for (const auto& environment : config.environments) {
      const std::int64_t queries =
          entries ? (*entries)[entry++].queries() : environment.section.queries.random.value_or(1);
      trials +=
          static_cast<double>(queries * std::ssize(config.planners)) * settings.section.repeats;
    }
  }
  const std::int64_t limit = config.settings.front().section.limits.trials;
  if (trials <= static_cast<double>(limit)) return;
  throw InputError(fmt::format("{}: the experiment has {}{:.0f} trials; limits.trials is {}",
                               config.file, entries ? "" : "at least ", trials, limit));
}

// Reads each distinct map that the experiment lacks. Returns the map of each of its config's
// environments.
std::vector<std::size_t> load_maps(Experiment& experiment, const Log& log) {
  const Config& config = experiment.config;
  Memo<std::size_t> distinct;
  std::vector<std::size_t> numbers;
  for (const auto& environment : config.environments)
    numbers.push_back(distinct.get(environment.options["ingest"], [&] { return distinct.size(); }));
  const Stopwatch stopwatch;
  BriefLog brief(log, distinct.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] < experiment.maps.size()) continue;
    const auto& environment = config.environments[i];
    experiment.maps.push_back(environment.at_key("ingest", [&] {
      return load_map(environment.section.ingest, config.settings[0].section.limits.input,
                      brief.as_log());
    }));
    brief.progress(experiment.maps.size(), distinct.size(), "maps read");
  }
  brief.finish();
  if (brief.is_brief())
    log(fmt::format("read {} maps in {:.2f} s", distinct.size(), stopwatch.seconds()));
  return numbers;
}

Manifest list_trials(const Experiment& experiment,
                     const std::vector<std::vector<ListedQuery>>& queries) {
  const Config& config = experiment.config;
  Manifest manifest;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Environment& each = experiment.environments[i];
    manifest.environments.push_back(describe(config.settings[each.settings],
                                             config.environments[each.config],
                                             experiment.maps[each.map], *each.robot, queries[i]));
  }
  check_trial_count(config, &manifest.environments);
  for (const Resolved<PlannerConfig>& planner : config.planners) {
    manifest.planners.push_back({planner.section.name, without_name(planner.swept), planner.options,
                                 Digest().add(planner.identity.dump()).seed()});
  }
  manifest.config = config.resolved;
  manifest.complete();
  return manifest;
}

}  // namespace

MapField exact_field_of(const AnyMap& any) {
  return std::visit([](const auto& map) { return MapField(make_exact_field(map)); }, any);
}

bool lacks_walls(const MapFile& file, const ReadOptions& read) {
  return file.moveit && !read.bounds && !read.crop;
}

LoadedMap load_map(const IngestStage& ingest, const InputLimits& limits, const Log& log) {
  const Stopwatch stopwatch;
  LoadedMap map{ingest.path, ingest.run(limits), {}};
  map.exact = exact_field_of(map.ingested.file.map);
  log(fmt::format("read {} in {:.2f} s", map.path.string(), stopwatch.seconds()));
  for (const std::string& warning : map.ingested.file.warnings) {
    log(fmt::format("warning: {}: {}", map.path.string(), warning));
  }
  const std::vector<double>& free_point = ingest.read.free_point;
  const auto is_free = [&]<int Dim>(const FieldPointer<Dim>& exact) {
    return exact->distance(Point<Dim>(free_point)) > 0;
  };
  if (free_point.empty() || std::visit(is_free, map.exact)) return map;
  throw InputError(fmt::format("{}: free_point {} is in an obstacle", map.path.string(),
                               format_position(free_point)));
}

QueryList list_map_queries(const QueriesStage& stage, const IngestStage& ingest,
                           const Settings& settings, const LoadedMap& map) {
  const auto list = [&]<int Dim>(const FieldPointer<Dim>& exact) {
    return stage.run(std::get<Map<Dim>>(map.ingested.file.map), *exact, settings.robot_radius,
                     settings.seed, settings.limits.input, ingest.read.free_point);
  };
  return std::visit(list, map.exact);
}

Experiment load_experiment(Config config, const Log& log, std::vector<LoadedMap> maps) {
  check_trial_count(config, nullptr);
  Experiment experiment;
  experiment.config = std::move(config);
  experiment.maps = std::move(maps);
  place_robots(experiment, load_maps(experiment, log), log);
  const std::vector<std::vector<ListedQuery>> queries = list_all_queries(experiment, log);
  experiment.manifest = list_trials(experiment, queries);
  return experiment;
}

}  // namespace bubblecover
