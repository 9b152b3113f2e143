#include "bubblecover/pipeline/config/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "bubblecover/stages/arm/arm.hpp"
#include "bubblecover/stages/baseline/baseline.hpp"
#include "bubblecover/stages/custom/custom.hpp"
#include "bubblecover/stages/explore/exploring_planner.hpp"
#include "bubblecover/stages/planner/bubble_planner.hpp"
#include "bubblecover/stages/robot/ball.hpp"
#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover {
namespace {

// A new kind of robot is registered here. A config that has none of them gets a ball.
std::vector<Kind<RobotStage>> robot_kinds() {
  return {
      {"arm", std::make_shared<ArmStage>(),
       "Makes the robot a planar arm whose links have `robot_radius`. Queries, bubbles, lengths "
       "and the planners' options are then in radians."},
      {"robot", std::make_shared<UrdfStage>(),
       "Makes it a [jointed robot](robots.md) from a URDF. `robot_radius` is not used. Queries, "
       "bubbles, lengths and the planners' options are then in the joints' units."}};
}

// A new kind of planner is registered here. A config that has none of them gets `bubbles`.
std::vector<Kind<Planner>> planner_kinds(const std::shared_ptr<BubblePlanner>& bubbles,
                                         const std::optional<SpaceDefaults>& defaults = {}) {
  const std::shared_ptr<const OptimizeStage> optimize(bubbles, &bubbles->optimize);
  return {{"baseline",
           defaults ? std::make_shared<BaselinePlanner>(defaults->resolution)
                    : std::make_shared<BaselinePlanner>(),
           "One of OMPL's planners, in place of `cover`, `search` and `optimize`.",
           "a baseline replaces the other stages, so it takes no objective or limits, and cannot "
           "explore"},
          {"explore", std::make_shared<ExploringPlanner>(optimize),
           "Starts with no map and finds the way by a simulated LiDAR, in place of `cover` and "
           "`search`.",
           "exploring replaces cover and search"},
          {"custom", std::make_shared<CustomPlanner>(),
           "A [planner of your own](extending.md), in place of the other stages.",
           "a custom planner replaces the other stages"}};
}

template <class Stage>
Declare options_of(Stage& stage) {
  return [&stage](OptionSet& options) { stage.declare(options); };
}

template <class Stage>
void declare_kinds(OptionSet& options, std::vector<Kind<Stage>>& kinds) {
  for (Kind<Stage>& kind : kinds)
    options.optional_section(kind.key, kind.is_chosen, kind.meaning, options_of(*kind.stage));
}

}  // namespace

void Limits::declare(OptionSet& options) {
  options.number("trials", trials, at_least(1), "Most trials in the experiment.");
  options.number("variants", variants, at_least(1),
                 "Most combinations of swept values in an environment or a planner.");
  options.number("cells", input.cells, at_least(1), "Most cells in a map's grid or image.");
  options.number("points", input.points, at_least(1), "Most points, vertices or faces in a map.");
  options.number("bytes", input.bytes, at_least(1),
                 "Largest map or query file, once decompressed.");
  options.number("json_depth", input.json_depth, between(1, 1000),
                 "Deepest nesting in a map's JSON.");
  options.number("parts", input.parts, at_least(1),
                 "Most models, links and collisions in a Gazebo world, or nodes and instances in a "
                 "glTF scene. Each use of one counts.");
}

void Settings::declare(OptionSet& options) {
  options.text("name", name, "The experiment's name. By default that of its file.");
  options.text("description", description, "Shown at the top of the report.");
  options.number("seed", seed, {}, "Seeds the random queries and, with the repeat, each trial.");
  options.number("repeats", repeats, at_least(1),
                 "Trials per planner and query, each with a random stream of its own.");
  options.number("robot_radius", robot_radius, at_least(0), "In metres.");
  options.number("time_limit", time_limit, above(0),
                 "Seconds after which a trial is abandoned as `budget_exhausted`.");
  options.section("metrics", "What to measure and keep.", options_of(metrics));
  options.section("limits", "Guards against an experiment or a file that is larger than meant.",
                  options_of(limits));
}

void EnvironmentConfig::declare(OptionSet& options) {
  options.text("name", name, "Labels its rows.").required = true;
  options.text("description", description, "Shown with its figures, for a credit or a caveat.");
  options.section("ingest", "Reads the map.", options_of(ingest)).required = true;
  options.section("fit", "Makes the distance field that the planners see.", options_of(fit));
  robot = std::make_shared<BallStage>();
  kinds_ = robot_kinds();
  declare_kinds(options, kinds_);
  options.section("queries", "The start and goal pairs.", options_of(queries));
  options.check([this](const JsonCursor& entry) {
    for (const Kind<RobotStage>& kind : kinds_) {
      if (!kind.is_chosen) continue;
      if (!robot_key.empty())
        entry.fail(fmt::format(R"(has both "{}" and "{}"; give only one)", robot_key, kind.key));
      robot = kind.stage;
      robot_key = kind.key;
    }
    if (const auto defaults = robot->defaults();
        defaults && !entry.section("queries").find("clearance"))
      queries.clearance = defaults->clearance;
  });
}

void PlannerConfig::declare(OptionSet& options) {
  options.text("name", name, "Labels its rows.").required = true;
  const auto bubbles = std::make_shared<BubblePlanner>();
  if (defaults) bubbles->cover.min_radius = defaults->min_radius;
  bubbles->declare(options);
  planner = bubbles;
  kinds_ = planner_kinds(bubbles, defaults);
  declare_kinds(options, kinds_);
  // The options refer to `bubbles`, so this keeps it alive if another kind is chosen.
  options.check([this, bubbles](const JsonCursor& entry) {
    const auto kind = std::ranges::find(kinds_, true, &Kind<Planner>::is_chosen);
    if (kind != kinds_.end()) {
      planner = kind->stage;
      for (const std::string& stage : replaced_stages()) {
        if (const auto given = entry.find(stage); given && !given->value().is_null())
          entry.fail(
              fmt::format(R"(has both "{}" and "{}"; {})", kind->key, stage, kind->conflict));
      }
    }
    planner->finish_reading(entry);
  });
}

std::vector<std::string> PlannerConfig::replaced_stages() const {
  std::vector<std::string> keys = planner_sections();
  for (const std::string_view used : planner->stages()) std::erase(keys, used);
  return keys;
}

std::vector<std::string> planner_sections() {
  const auto bubbles = std::make_shared<BubblePlanner>();
  std::vector<std::string> keys;
  for (const std::string_view stage : bubbles->stages()) keys.emplace_back(stage);
  for (const Kind<Planner>& kind : planner_kinds(bubbles)) keys.emplace_back(kind.key);
  return keys;
}

}  // namespace bubblecover
