#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bubblecover/stages/arm/arm.hpp"
#include "bubblecover/stages/baseline/baseline.hpp"
#include "bubblecover/stages/cover/cover.hpp"
#include "bubblecover/stages/explore/explore.hpp"
#include "bubblecover/stages/fit/fit.hpp"
#include "bubblecover/stages/ingest/ingest.hpp"
#include "bubblecover/stages/metrics/metrics.hpp"
#include "bubblecover/stages/optimize/optimize.hpp"
#include "bubblecover/stages/queries/queries.hpp"
#include "bubblecover/stages/search/search.hpp"

namespace bubblecover {

/// Guards against a slip of the finger. They are checked before anything is allocated.
struct Limits {
  std::int64_t trials = 100'000'000;
  std::int64_t variants = 100'000;
  InputLimits input;

  void declare(OptionSet& options);
};

/// The top level of a config, but for its two lists.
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

struct EnvironmentConfig {
  std::string name;
  std::string description;
  IngestStage ingest;
  FitStage fit;
  bool has_arm = false;
  ArmStage arm;
  QueriesStage queries;

  void declare(OptionSet& options);
};

struct PlannerConfig {
  std::string name;
  CoverStage cover;
  SearchStage search;
  OptimizeStage optimize;
  bool is_baseline = false;
  BaselineStage baseline;
  bool explores = false;
  ExploreStage explore;

  void declare(OptionSet& options);

  /// The config's keys of the stages that this kind of planner does without.
  std::vector<const char*> replaced_stages() const;

  const Budget& budget() const { return is_baseline ? baseline.budget : cover.budget; }
};

}  // namespace bubblecover
