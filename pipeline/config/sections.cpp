#include "bubblecover/pipeline/config/sections.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace bubblecover {
namespace {

template <class Stage>
Declare options_of(Stage& stage) {
  return [&stage](OptionSet& options) { stage.declare(options); };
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
  options.optional_section("arm", has_arm,
                           "Makes the robot a planar arm whose links have `robot_radius`. Queries, "
                           "bubbles, lengths and the planners' options are then in radians.",
                           options_of(arm));
  options.section("queries", "The start and goal pairs.", options_of(queries));
}

void PlannerConfig::declare(OptionSet& options) {
  options.text("name", name, "Labels its rows.").required = true;
  options.section("cover", "Covers free space with bubbles.", options_of(cover));
  options.section("search", "Finds a chain of bubbles.", options_of(search));
  options.section("optimize", "Fits the trajectory.", options_of(optimize));
  options.optional_section("baseline", is_baseline,
                           "One of OMPL's planners, in place of `cover`, `search` and `optimize`.",
                           options_of(baseline));
  options.optional_section("explore", explores,
                           "Starts with no map and finds the way by a simulated LiDAR, in place of "
                           "`cover` and `search`.",
                           options_of(explore));
  options.check([this](const JsonCursor& planner) {
    search.settle(cover.type);
    for (const char* stage : replaced_stages()) {
      const auto given = planner.find(stage);
      if (!given || given->value().is_null()) continue;
      planner.fail(fmt::format(
          R"(has both "{}" and "{}"; {})", is_baseline ? "baseline" : "explore", stage,
          is_baseline ? "a baseline replaces the other stages, so it takes no objective or limits, "
                        "and cannot explore"
                      : "exploring replaces cover and search"));
    }
    if (const char* end = optimize.moving_end(); end != nullptr && explores)
      planner.fail(fmt::format("has optimize.{}, but it explores from rest to rest", end));
  });
}

std::vector<const char*> PlannerConfig::replaced_stages() const {
  if (is_baseline) return {"cover", "search", "optimize", "explore"};
  if (explores) return {"cover", "search"};
  return {};
}

}  // namespace bubblecover
