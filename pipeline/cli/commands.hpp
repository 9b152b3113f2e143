#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bubblecover/pipeline/cli/robot_arguments.hpp"
#include "bubblecover/pipeline/cluster/submission.hpp"
#include "bubblecover/pipeline/config/installation.hpp"
#include "bubblecover/pipeline/output/plan_files.hpp"
#include "bubblecover/pipeline/store/run_folder.hpp"

// Each command takes its arguments as plain data and returns the exit status.
namespace bubblecover::cli {

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;

struct InitArguments {
  std::string map;
  std::string out = "experiment.json";
  std::optional<double> radius;
  std::vector<std::string> overrides;
  bool force = false;
  bool no_picture = false;
  RobotArguments robot;
};
int init(const InitArguments& arguments);

struct ListArguments {
  std::string kind;
  bool json = false;
};
int list(const ListArguments& arguments);

/// What `run` and `submit` share.
struct ExperimentArguments : RunOptions {
  std::string config;
  std::vector<std::string> overrides;
  std::string config_folder;
  bool dry_run = false;

  Config load() const { return load_config(find_config(config), overrides, config_folder); }
};

struct RunArguments : ExperimentArguments {
  std::optional<int> threads;
  std::string shard = "0/1";
  /// The manifest's digest when the job was submitted, to detect inputs that changed since.
  std::string submitted_as;
};
int run(const RunArguments& arguments);

struct SubmitArguments : ExperimentArguments {
  SlurmOptions slurm;
  bool force = false;
};
int submit(const SubmitArguments& arguments);

struct ReplayArguments {
  std::string folder;
  std::string trial;
  std::string out;
  std::string picture;
  std::vector<std::string> overrides;
  bool json = false;
};
int replay(const ReplayArguments& arguments);

struct PlanArguments {
  std::string map;
  std::string start;
  std::string goal;
  std::optional<double> radius;
  std::string objective;
  std::optional<double> max_velocity;
  std::optional<double> max_acceleration;
  /// The velocities and accelerations at the ends, by flag.
  std::map<std::string, std::string> motion;
  RobotArguments robot;
  PlanFiles files;
  std::string planner;
  std::int64_t seed = 0;
  std::vector<std::string> overrides;
  bool json = false;
};
int plan(const PlanArguments& arguments);

struct InspectArguments {
  std::string map;
  std::vector<std::string> points;
  RobotArguments robot;
  std::string picture;
  std::vector<std::string> overrides;
  bool json = false;
};
int inspect(const InspectArguments& arguments);

struct ExportArguments {
  std::string folder;
  std::string format = "csv";
  std::string out;
};
int export_results(const ExportArguments& arguments);

struct StatusArguments {
  std::string folder;
  bool json = false;
};
int show_status(const StatusArguments& arguments);

struct MergeArguments {
  std::string folder;
  bool partial = false;
};
int merge(const MergeArguments& arguments);

struct ReportArguments {
  std::vector<std::string> folders;
  std::string out;
  std::vector<std::string> by;
  std::optional<std::string> reference;
  std::vector<std::string> where;
  std::optional<int> threads;
};
int report(const ReportArguments& arguments);

struct CompareArguments {
  std::string before;
  std::string after;
  bool json = false;
};
int compare(const CompareArguments& arguments);

}  // namespace bubblecover::cli
