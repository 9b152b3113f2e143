#include "bubblecover/pipeline/experiment/query_lists.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <mutex>

#include "bubblecover/pipeline/experiment/brief_log.hpp"
#include "bubblecover/pipeline/experiment/free_space_advice.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"

namespace bubblecover {
namespace {

// Each flood fill may take some hundred megabytes.
constexpr int max_query_threads = 8;
// Below this share of the free space, the user may not have meant the part that was chosen.
constexpr double least_expected_share = 0.8;

/// The pairs of all environments with the same map, robot, radius, seed and options.
struct QueryJob {
  const Resolved<EnvironmentConfig>& environment;
  const Settings& settings;
  const LoadedMap& map;
  /// The robot whose radius is that of the pairs, and its space if that is one of joint angles.
  std::shared_ptr<const Robot> robot;
  FieldPointer<any_dimension> joints;
  QueryList list{};
  std::exception_ptr failure{};

  void run() {
    const QueriesStage& stage = environment.section.queries;
    try {
      list = joints ? stage.run(*robot, *joints, settings.seed, settings.limits.input)
                    : list_map_queries(stage, environment.section.ingest, settings, map);
    } catch (const InputError&) {
      failure = std::current_exception();
    }
  }

  // The explanation reads the map again, which only one thread may do at a time.
  void throw_failure() const {
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const InputError& error) {
      std::string message = error.what();
      if (dynamic_cast<const QuerySamplingError*>(&error) != nullptr) {
        message = joints ? message + name_a_collision()
                         : explain_no_random_pair(environment.section, settings, map);
      }
      throw InputError(fmt::format(
          "{}{}", environment.swept.contains("ingest.path") ? map.path.string() + ": " : "",
          message));
    }
  }

  // A link that collides in every pose does so in this one too.
  std::string name_a_collision() const {
    const Point<any_dimension> middle = 0.5 * (joints->bounds().min + joints->bounds().max);
    const std::string why =
        joints->distance(middle) > 0 ? "" : robot->explain_collision(map.exact, middle);
    return why.empty() ? why : ". The pose midway between the limits " + why;
  }
};

QueryJob make_query_job(const Experiment& experiment, const Environment& entry) {
  const auto& environment = experiment.config.environments[entry.config];
  const LoadedMap& map = experiment.maps[entry.map];
  const std::optional<double> radius = environment.section.queries.radius;
  const auto robot = radius ? entry.robot->with_radius(*radius) : entry.robot;
  const AnyField space = robot->space(map.exact);
  const auto* joints = std::get_if<FieldPointer<any_dimension>>(&space);
  return {environment, experiment.config.settings[entry.settings].section, map, robot,
          joints != nullptr ? *joints : nullptr};
}

void run_query_jobs(std::vector<QueryJob>& jobs, BriefLog& log) {
  std::mutex mutex;
  std::size_t done = 0;
  tbb::task_arena(std::min(tbb::this_task_arena::max_concurrency(), max_query_threads))
      .execute([&] {
        tbb::parallel_for(std::size_t{0}, jobs.size(), [&](std::size_t i) {
          jobs[i].run();
          const std::scoped_lock lock(mutex);
          log.progress(++done, jobs.size(), "sets of pairs listed");
        });
      });
  for (const QueryJob& job : jobs) job.environment.at_key("queries", [&] { job.throw_failure(); });
}

std::string as_percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

void warn_once(const std::string& warning, std::vector<std::string>& all, const Log& log) {
  if (std::ranges::count(all, warning) > 0) return;
  all.push_back(warning);
  log("warning: " + warning);
}

void report_share(const QueryJob& job, double share, std::vector<std::string>& warnings,
                  const Log& log) {
  const EnvironmentConfig& environment = job.environment.section;
  std::string line =
      fmt::format("{}: random pairs come from {} of the space in which a robot of radius {} fits",
                  job.map.path.string(), as_percent(share),
                  environment.queries.radius.value_or(job.settings.robot_radius));
  const bool is_chosen = !environment.ingest.read.free_point.empty();
  if (share < 0.99) {
    line += is_chosen ? ", the part at ingest.free_point"
                      : ", the largest connected part; ingest.free_point chooses another";
    if (const std::optional<double> side = job.list.undecided_cell_size) {
      line += fmt::format(
          ". The search for doors stopped at cells of {:.2g} m; a lower queries.cell_size lets it "
          "go on",
          *side);
    }
  }
  if (share < least_expected_share && !is_chosen) return warn_once(line, warnings, log);
  log(line);
}

void report_shares(const std::vector<QueryJob>& jobs, std::vector<std::string>& warnings,
                   BriefLog& brief, const Log& log) {
  std::vector<double> shares;
  for (const QueryJob& job : jobs) {
    if (!job.list.share) continue;
    shares.push_back(*job.list.share);
    report_share(job, shares.back(), warnings, brief.as_log());
  }
  brief.finish();
  if (!brief.is_brief() || shares.empty()) return;
  const auto [least, most] = std::ranges::minmax(shares);
  log(fmt::format("random pairs come from {}{} of the space in which the robot fits",
                  least < most ? as_percent(least) + " to " : "", as_percent(most)));
}

void check_query_radii(const Config& config, std::vector<std::string>& warnings, const Log& log) {
  std::vector<double> radii;
  for (const auto& settings : config.settings) radii.push_back(settings.section.robot_radius);
  const auto [least, most] = std::ranges::minmax(radii);
  for (const auto& environment : config.environments) {
    const QueriesStage& stage = environment.section.queries;
    const std::string& name = environment.section.name;
    const double margin = environment.section.fit.margin;
    if (environment.options.contains("robot")) {
      if (environment.swept.contains("robot.padding") && !stage.radius && stage.random) {
        warn_once(fmt::format("{}: robot.padding is swept, so each padding gets other pairs; set "
                              "queries.radius to the largest to compare them on the same pairs",
                              name),
                  warnings, log);
      }
    } else if (least < most && !stage.radius && (stage.random || stage.blocked)) {
      warn_once(fmt::format("{}: robot_radius is swept, so each radius gets other pairs; set "
                            "queries.radius to {} to compare them on the same pairs",
                            name, most),
                warnings, log);
    } else if (stage.random && environment.section.robot_key.empty() && margin > stage.clearance &&
               stage.radius.value_or(most) + stage.clearance < most + margin) {
      warn_once(fmt::format("{}: random pairs leave no room for a fit.margin of {}; set "
                            "queries.radius to {:.6g}",
                            name, margin, most + margin),
                warnings, log);
    } else if (stage.random && stage.radius && *stage.radius < most) {
      warn_once(fmt::format("{}: queries.radius is {}, so some pairs may have no path for a "
                            "robot_radius of {}",
                            name, *stage.radius, most),
                warnings, log);
    }
  }
}

}  // namespace

std::vector<std::vector<ListedQuery>> list_all_queries(Experiment& experiment, const Log& log) {
  check_query_radii(experiment.config, experiment.warnings, log);
  std::vector<QueryJob> jobs;
  Memo<std::size_t> job_numbers;
  std::vector<std::size_t> job_of_environment;
  for (const Environment& entry : experiment.environments) {
    const auto& environment = experiment.config.environments[entry.config];
    const Settings& settings = experiment.config.settings[entry.settings].section;
    const Json key{entry.map, environment.options["queries"],
                   environment.section.queries.radius.value_or(settings.robot_radius),
                   settings.seed, environment.options.value(environment.section.robot_key, Json())};
    job_of_environment.push_back(job_numbers.get(key, [&] {
      jobs.push_back(make_query_job(experiment, entry));
      return jobs.size() - 1;
    }));
  }
  BriefLog brief(log, experiment.maps.size());
  run_query_jobs(jobs, brief);
  report_shares(jobs, experiment.warnings, brief, log);
  std::vector<std::vector<ListedQuery>> lists;
  lists.reserve(job_of_environment.size());
  for (const std::size_t job : job_of_environment) lists.push_back(jobs[job].list.queries);
  return lists;
}

}  // namespace bubblecover
