#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/stages/fit/fit.hpp"
#include "bubblecover/stages/ingest/ingest.hpp"
#include "bubblecover/stages/metrics/metrics.hpp"
#include "bubblecover/stages/planner/planner.hpp"
#include "bubblecover/stages/queries/queries.hpp"
#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

/// Size limits that catch mistakes in the input. They are checked before anything is allocated.
struct Limits {
  std::int64_t trials = 100'000'000;
  std::int64_t variants = 100'000;
  InputLimits input;

  void declare(OptionSet& options);
};

/// The top level of a config, except `environments` and `planners`.
struct Settings {
  std::string name;
  std::string description;
  std::int64_t seed = 0;
  int repeats = 1;
  double robot_radius = 0.1;
  std::optional<double> time_limit;
  MetricsStage metrics;
  Limits limits;

  void declare(OptionSet& options);
};

/// A kind of robot or planner, which a config chooses by having its section.
template <class Stage>
struct Kind {
  const char* key;
  std::shared_ptr<Stage> stage;
  const char* meaning;
  /// The end of the error message for a config that also has a section which this kind replaces.
  const char* conflict = "";
  bool is_chosen = false;
};

class EnvironmentConfig {
 public:
  std::string name;
  std::string description;
  IngestStage ingest;
  FitStage fit;
  std::shared_ptr<const RobotStage> robot;
  /// The robot's section. Empty for a ball, which has none.
  std::string robot_key;
  QueriesStage queries;

  void declare(OptionSet& options);

 private:
  std::vector<Kind<RobotStage>> kinds_;
};

class PlannerConfig {
 public:
  std::string name;
  std::shared_ptr<Planner> planner;
  /// Those of the robots that it plans for, if they have any. Set them before `declare`.
  std::optional<SpaceDefaults> defaults;

  void declare(OptionSet& options);

  /// The keys of the stages that this planner does not use.
  std::vector<std::string> replaced_stages() const;

 private:
  std::vector<Kind<Planner>> kinds_;
};

/// The keys of the sections that describe a planner.
std::vector<std::string> planner_sections();

}  // namespace bubblecover
