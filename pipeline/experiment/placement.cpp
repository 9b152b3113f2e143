#include "bubblecover/pipeline/experiment/placement.hpp"

#include <fmt/format.h>

#include <set>

#include "bubblecover/pipeline/experiment/brief_log.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"
#include "bubblecover/robot/trajectory/options.hpp"

namespace bubblecover {
namespace {

class RobotPlacer {
 public:
  RobotPlacer(Experiment& experiment, const Log& log)
      : experiment_(experiment), config_(experiment.config), brief_(log, experiment.maps.size()) {}

  void place(std::size_t settings, std::size_t config, std::size_t map) {
    const Resolved<EnvironmentConfig>& environment = config_.environments[config];
    const Settings& top = config_.settings[settings].section;
    const MapFile& file = experiment_.maps[map].ingested.file;
    Environment placed{settings, config, map, nullptr};
    RobotSite site{.exact = experiment_.maps[map].exact,
                   .robot_radius = top.robot_radius,
                   .log = [this](const std::string& line) { log_once(line); },
                   .cache = cache_,
                   .limits = top.limits.input,
                   .queries = environment.section.queries.path,
                   .scene = file.moveit};
    if (lacks_walls(file, environment.section.ingest.read)) {
      site.set_bounds = [&](const Box<3>& bounds) {
        placed.map = copy_with_bounds(map, bounds);
        return experiment_.maps[placed.map].exact;
      };
    }
    placed.robot = environment.at_key(environment.section.robot_key,
                                      [&] { return environment.section.robot->place(site); });
    collect_map_warnings(experiment_.maps[placed.map], *placed.robot);
    check_planners(placed, environment.section);
    used_.insert(placed.map);
    experiment_.environments.push_back(std::move(placed));
    brief_.progress(experiment_.environments.size(),
                    config_.settings.size() * config_.environments.size(), "robots placed");
  }

  /// Frees a map early if every environment so far has taken a copy of it.
  void release_if_unused(std::size_t map) {
    if (!used_.contains(map)) experiment_.maps[map] = {};
  }

  void finish() {
    warn_of_unused_options();
    brief_.finish();
    drop_unused_maps();
  }

 private:
  bool keep_warning(const std::string& warning) {
    const bool is_new = known_.insert(warning).second;
    if (is_new) experiment_.warnings.push_back(warning);
    return is_new;
  }

  void log_once(const std::string& line) {
    constexpr std::string_view lead = "warning: ";
    if (!line.starts_with(lead) || keep_warning(line.substr(lead.size()))) brief_.add(line);
  }

  // The file's own warnings were logged when it was read.
  void collect_map_warnings(const LoadedMap& map, const Robot& robot) {
    const std::string path = map.path.string();
    for (const std::string& warning : map.ingested.file.warnings)
      keep_warning(fmt::format("{}: {}", path, warning));
    for (const std::string& warning :
         warnings_for_robot(map.ingested.file, robot.thinnest_radius()))
      log_once(fmt::format("warning: {}: {}", path, warning));
  }

  std::size_t copy_with_bounds(std::size_t original, const Box<3>& bounds) {
    const auto& [low, high] = bounds;
    return copies_.get({original, low[0], low[1], low[2], high[0], high[1], high[2]}, [&] {
      LoadedMap copy = experiment_.maps[original];
      std::get<Map<3>>(copy.ingested.file.map).bounds = bounds;
      copy.exact = exact_field_of(copy.ingested.file.map);
      experiment_.maps.push_back(std::move(copy));
      return experiment_.maps.size() - 1;
    });
  }

  void check_planners(const Environment& placed, const EnvironmentConfig& environment) {
    const AnyField space = placed.robot->space(experiment_.maps[placed.map].exact);
    for (const Resolved<PlannerConfig>& planner : config_.planners) {
      try {
        planner.section.planner->check(space, placed.robot->margin(), environment.name);
      } catch (const InputError& error) {
        throw InputError(planner.place + "." + error.what());
      }
      const TrajectoryOptions* curve = planner.section.planner->curve_options();
      if (curve == nullptr || placed.robot->model() == nullptr) continue;
      for (const std::string& warning : assumed_limits(*placed.robot->model(), *curve))
        log_once(fmt::format("warning: {}: {}", environment.name, warning));
    }
  }

  void warn_of_unused_options() {
    const auto has_model = [](const Environment& each) { return each.robot->model() != nullptr; };
    if (std::ranges::none_of(experiment_.environments, has_model)) return;
    if (!common_defaults(config_)) {
      log_once(
          "warning: only some environments have a robot section, so the planners keep a ball's "
          "defaults; cover.min_radius and baseline.resolution are in radians for those robots");
    } else if (config_.written.contains("robot_radius")) {
      log_once("warning: robot_radius is not used for a robot from a URDF; see robot.padding");
    }
  }

  void drop_unused_maps() {
    std::vector<LoadedMap> used;
    std::map<std::size_t, std::size_t> numbers;
    for (Environment& environment : experiment_.environments) {
      const auto [number, is_new] = numbers.emplace(environment.map, used.size());
      if (is_new) used.push_back(std::move(experiment_.maps[environment.map]));
      environment.map = number->second;
    }
    experiment_.maps = std::move(used);
  }

  Experiment& experiment_;
  const Config& config_;
  BriefLog brief_;
  RobotCache cache_;
  Memo<std::size_t> copies_;
  std::set<std::size_t> used_;
  std::set<std::string> known_;
};

}  // namespace

void place_robots(Experiment& experiment, const std::vector<std::size_t>& map_numbers,
                  const Log& log) {
  RobotPlacer placer(experiment, log);
  const std::size_t variants = experiment.config.settings.size();
  std::vector<std::size_t> uses_left(experiment.maps.size());
  for (const std::size_t map : map_numbers) uses_left[map] += variants;
  for (std::size_t settings = 0; settings < variants; ++settings) {
    for (std::size_t config = 0; config < map_numbers.size(); ++config) {
      const std::size_t map = map_numbers[config];
      placer.place(settings, config, map);
      if (--uses_left[map] == 0) placer.release_if_unused(map);
    }
  }
  placer.finish();
}

}  // namespace bubblecover
