#include "bubblecover/pipeline/experiment/experiment.hpp"

#include <fmt/format.h>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/experiment/brief_log.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"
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
                          const std::vector<ListedQuery>& queries) {
  EnvironmentEntry entry;
  entry.name = environment.section.name;
  entry.swept = settings.swept;
  entry.swept.update(without_name(environment.swept));
  entry.options = settings.options;
  entry.options.erase("description");
  entry.options.update(environment.options);
  entry.id = Digest()
                 .add(map.ingested.contents())
                 .add(settings.identity.dump())
                 .add(environment.identity.dump())
                 .seed();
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

// Logs only the warnings that depend on the robot. The file's own were logged when it was read.
void collect_warnings(const LoadedMap& map, double robot_radius, const Log& log,
                      std::vector<std::string>& all) {
  const auto add = [&](const std::string& warning) {
    const std::string line = fmt::format("{}: {}", map.path.string(), warning);
    const bool is_new = std::ranges::count(all, line) == 0;
    if (is_new) all.push_back(line);
    return is_new;
  };
  for (const std::string& warning : map.ingested.file.warnings) add(warning);
  for (const std::string& warning : warnings_for_robot(map.ingested.file, robot_radius)) {
    if (add(warning)) log("warning: " + all.back());
  }
}

void check_planners(const Config& config, const AnyField& space, const Robot& robot,
                    const std::string& environment) {
  for (const Resolved<PlannerConfig>& planner : config.planners) {
    try {
      planner.section.planner->check(space, robot.margin(), environment);
    } catch (const InputError& error) {
      throw InputError(planner.place + "." + error.what());
    }
  }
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

void place_robots(Experiment& experiment, const std::vector<std::size_t>& map_numbers,
                  const Log& log) {
  const Config& config = experiment.config;
  BriefLog brief(log, experiment.maps.size());
  for (std::size_t s = 0; s < config.settings.size(); ++s) {
    const double radius = config.settings[s].section.robot_radius;
    for (std::size_t e = 0; e < config.environments.size(); ++e) {
      const Resolved<EnvironmentConfig>& environment = config.environments[e];
      const LoadedMap& map = experiment.maps[map_numbers[e]];
      collect_warnings(map, radius, brief.as_log(), experiment.warnings);
      const auto robot = environment.at_key(environment.section.robot_key, [&] {
        return environment.section.robot->place(map.exact, radius, brief.as_log());
      });
      check_planners(config, robot->space(map.exact), *robot, environment.section.name);
      experiment.environments.push_back({s, e, map_numbers[e], robot});
    }
  }
  brief.finish();
}

Manifest list_trials(const Experiment& experiment,
                     const std::vector<std::vector<ListedQuery>>& queries) {
  const Config& config = experiment.config;
  Manifest manifest;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Environment& each = experiment.environments[i];
    manifest.environments.push_back(describe(config.settings[each.settings],
                                             config.environments[each.config],
                                             experiment.maps[each.map], queries[i]));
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
