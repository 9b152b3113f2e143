#pragma once

#include <string>

#include "bubblecover/pipeline/experiment/schedule.hpp"
#include "bubblecover/pipeline/store/format.hpp"
#include "bubblecover/pipeline/store/inventory.hpp"
#include "bubblecover/pipeline/store/results_file.hpp"

namespace bubblecover {

using Summarize = std::function<std::string(const ResultsFile&)>;

struct RunOptions {
  /// The output folder. By default results/runs/NAME.
  std::string out;
  /// Where fitted fields are kept. By default in the output folder.
  std::string cache;
  /// What to do with trials of another version of the program: refuse, reuse or rerun.
  std::string other_versions = "refuse";
  bool retry_errors = false;
};

/// An experiment together with its output folder and what is done there already.
class RunFolder {
 public:
  /// Reads the config, the maps and the folder, and changes nothing.
  RunFolder(Config config, const RunOptions& options, Log log);
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;

  /// Fits the fields and makes this the folder's experiment.
  void begin();
  /// Runs trials until `stop` is set, and returns how many it saved. Call `begin` first. `progress`
  /// gets the number done, about ten times a second.
  std::int64_t run(const Schedule& schedule, int threads, std::atomic<bool>& stop,
                   std::function<void(std::int64_t)> progress) const;
  /// Joins the parts that earlier runs have left.
  void compact() const;
  /// Writes results.h5 from all that the folder holds by now. Call `begin` first.
  /// Returns what `summarize` makes of the file. If that finds it damaged, it is written again.
  std::string merge(const Summarize& summarize);

  Schedule schedule(Shard shard) const;
  /// "20 trials, 4 done already, 16 to run".
  std::string describe_counts(std::int64_t to_run) const;

  const Experiment& experiment() const { return experiment_; }
  const Folder& paths() const { return folder_; }
  const Inventory& inventory() const { return inventory_; }

 private:
  Log log_;
  Experiment experiment_;
  Folder folder_;
  VersionRule versions_;
  Inventory inventory_;
  std::filesystem::path cache_;
  bool retry_errors_;
  std::string description_;
};

/// Logs the warnings that the folder's results.h5 holds.
void log_stored_warnings(const Folder& folder, const Log& log);

/// Warns of each damaged part by name.
void log_damage(const Inventory& inventory, const Log& log);

}  // namespace bubblecover
