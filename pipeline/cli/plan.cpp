#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/listing.hpp"
#include "bubblecover/pipeline/config/position.hpp"
#include "bubblecover/pipeline/config/single_map.hpp"
#include "bubblecover/pipeline/experiment/free_space_advice.hpp"
#include "bubblecover/pipeline/experiment/trial.hpp"
#include "bubblecover/pipeline/output/export.hpp"
#include "bubblecover/pipeline/output/flight_csv.hpp"
#include "bubblecover/pipeline/output/plan_files.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/pipeline/store/trial_table.hpp"

namespace bubblecover::cli {
namespace {

bool has_optimize_stage(const PlanArguments& arguments, const Json& flat) {
  const Config config =
      single_map_config(arguments.map, flat, arguments.overrides, [](const auto& /*line*/) {});
  return config.planners[0].section.planner->curve_options() != nullptr;
}

// Empty if a request gives it.
Reals parse_end(const PlanArguments& arguments, const std::string& text, const std::string& flag) {
  const bool has_request = !arguments.robot.request.empty();
  if (has_request && !text.empty())
    throw InputError(fmt::format("{} and --request both give an end; leave one out", flag));
  if (!has_request && text.empty())
    throw InputError(flag + " is required" +
                     (arguments.robot.urdf.empty() ? "" : ", or --request"));
  return has_request ? Reals() : parse_position(text, flag);
}

Experiment load_with_robot(const PlanArguments& arguments, Config config, const Reals& start,
                           const Reals& goal) {
  if (start.size() != goal.size()) {
    throw InputError(fmt::format("--start has {} values and --goal has {}; give one for each joint",
                                 start.size(), goal.size()));
  }
  try {
    Experiment experiment = load_experiment(std::move(config), log_if_warning);
    if (start.empty() && !experiment.environments[0].robot->requested_query())
      throw InputError(arguments.robot.request +
                       " is a table, but --request takes a MoveIt request");
    return experiment;
  } catch (const InputError& error) {
    std::string message = without_list_prefix(error.what());
    if (constexpr std::string_view lead = "queries: pairs[0].start"; message.starts_with(lead))
      message.replace(0, lead.size(), "--start");
    throw InputError(message);
  }
}

Experiment load_with_ball(Config config, const Reals& start, const Reals& goal) {
  std::vector<LoadedMap> maps{load_map(config.environments[0].section.ingest,
                                       config.settings[0].section.limits.input, log_if_warning)};
  check_dimension(start, "--start", maps[0].dimension());
  check_dimension(goal, "--goal", maps[0].dimension());
  return load_experiment(std::move(config), log_if_warning, std::move(maps));
}

Experiment prepare(const PlanArguments& arguments, const Reals& start, const Reals& goal) {
  Json flat{{"seed", arguments.seed}, {"metrics", {{"save", {"trajectories"}}}}};
  flat["queries"]["pairs"] = Json::array({{{"start", start}, {"goal", start}}});
  if (goal.size() == start.size()) flat["queries"]["pairs"][0]["goal"] = goal;
  if (arguments.radius) flat["robot_radius"] = *arguments.radius;
  add_robot_options(arguments.robot, flat);
  if (!arguments.objective.empty()) flat["optimize"]["objective"] = arguments.objective;
  if (arguments.max_velocity) flat["optimize"]["max_velocity"] = *arguments.max_velocity;
  if (arguments.max_acceleration)
    flat["optimize"]["max_acceleration"] = *arguments.max_acceleration;
  for (const auto& [flag, text] : arguments.motion) {
    std::string option = flag.substr(2);
    std::ranges::replace(option, '-', '_');
    if (!text.empty()) flat["optimize"][option] = parse_position(text, flag);
  }
  if (!arguments.planner.empty()) {
    flat[section_of_planner_type(arguments.planner)]["type"] = arguments.planner;
  }
  // A robot gets a timed trajectory unless the flags ask for another.
  if (flat.contains("robot") && arguments.objective.empty() && has_optimize_stage(arguments, flat))
    flat["optimize"]["objective"] = "jerk";
  if (!arguments.files.crazyflie.empty() && !flat.contains("robot") &&
      has_optimize_stage(arguments, flat)) {
    flat["optimize"]["max_segments"] = crazyflie_pieces;
  }
  Config config = single_map_config(arguments.map, flat, arguments.overrides, log_line);
  Experiment experiment = config.environments[0].section.robot_key.empty()
                              ? load_with_ball(std::move(config), start, goal)
                              : load_with_robot(arguments, std::move(config), start, goal);
  check_plan_files(arguments.files, experiment);
  fit_fields(experiment, log_if_warning);
  return experiment;
}

std::string explain_collision(const Experiment& experiment, std::string_view end,
                              const Reals& position) {
  const auto measure = [&]<int Dim>(const FieldPointer<Dim>& field) {
    return field->distance(Point<Dim>(position));
  };
  const Config& config = experiment.config;
  const double margin = config.environments[0].section.fit.margin;
  const double obstacle_distance = std::visit(
      measure, margin > 0 ? experiment.maps[0].exact : experiment.environments[0].fitted);
  if (obstacle_distance <= 0) {
    return fmt::format("{} {} {}", end, describe_position(position),
                       explain_blocked_position(position, experiment.maps[0],
                                                config.environments[0].section.ingest,
                                                config.settings[0].section.limits.input));
  }
  return fmt::format("{} {} is {:.3g} m from an obstacle, but the robot's radius is {} m{}", end,
                     describe_position(position), obstacle_distance,
                     experiment.manifest.environments[0].robot_radius,
                     margin > 0 ? fmt::format(" and fit.margin is {} m", margin) : "");
}

std::string explain_failure(const Outcome& outcome, const Planner& planner) {
  if (!outcome.message.empty()) return outcome.message;
  std::string cause = "the budget ran out; max_queries raises it";
  if (outcome.status == status::no_path) {
    // Only the bubble-based planners have the option `min_radius`.
    cause =
        planner.curve_options() == nullptr
            ? "the planner gave up"
            : fmt::format("the goal is walled off, or a passage is too narrow for {}.min_radius",
                          planner.stages().front());
  }
  return fmt::format("no path found after {} field queries: {}", outcome.field_queries, cause);
}

void print_outcome(const Outcome& outcome, std::string_view unit) {
  std::vector<Texts> lines{{"status", outcome.status}};
  if (outcome.status == status::solved) {
    lines.insert(lines.end(), {{"length", fmt::format("{:.4f} {}", outcome.length, unit)},
                               {"duration", fmt::format("{:.4f} s", outcome.duration)},
                               {"cost", fmt::format("{:.6g}", outcome.cost)},
                               {"min_clearance", fmt::format("{:.3g} m", outcome.min_clearance)},
                               {"segments", std::to_string(outcome.segments)}});
  }
  lines.insert(lines.end(), {{"bubbles", std::to_string(outcome.bubbles)},
                             {"field_queries", std::to_string(outcome.field_queries)},
                             {"seconds", fmt::format("{:.6f}", outcome.seconds)}});
  std::cout << format_table(lines, 2) << std::flush;
}

}  // namespace

int plan(const PlanArguments& arguments) {
  const Reals start = parse_end(arguments, arguments.start, "--start");
  const Reals goal = parse_end(arguments, arguments.goal, "--goal");
  const Experiment experiment = prepare(arguments, start, goal);
  const Manifest& manifest = experiment.manifest;
  Rows rows{{}, {Trial{}}, {}};
  const Saved saved = manifest.environments[0].saved;
  rows.outcomes =
      TrialRunner(experiment)
          .run(rows.trials, saved | (arguments.files.picture.empty() ? 0 : saved_cover));
  rows.columns = TrialTable(manifest, 0).columns(rows.trials, rows.outcomes);

  const Outcome& outcome = rows.outcomes[0];
  const Json trial = row_as_json(manifest, rows, 0);
  if (arguments.json) {
    Json printed = trial;
    if ((saved & saved_cover) == 0) printed.erase("bubble_cover");
    print_json(printed);
  } else {
    print_outcome(outcome, manifest.length_unit());
  }
  write_plan_files(arguments.files, experiment, trial, log_line);
  // The message of a jointed robot's trial names what collides.
  const bool has_joints = manifest.environments[0].has_joints();
  if (outcome.status == status::solved) {
    if (trial["safe"] == 0) {
      log_line(has_joints
                   ? "warning: " + outcome.message
                   : "warning: the path does not keep the robot's radius from every obstacle");
    }
    return exit_done;
  }
  if (!has_joints && outcome.status == status::start_in_collision) {
    log_line(explain_collision(experiment, "start", start));
  } else if (!has_joints && outcome.status == status::goal_in_collision) {
    log_line(explain_collision(experiment, "goal", goal));
  } else {
    log_line(explain_failure(outcome, *experiment.config.planners[0].section.planner));
  }
  return exit_failed;
}

}  // namespace bubblecover::cli
