#pragma once

#include <string>

#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/experiment/schedule.hpp"
#include "bubblecover/pipeline/store/format.hpp"
#include "bubblecover/pipeline/store/inventory.hpp"

namespace bubblecover::cli {

/// An experiment together with its output folder and what is done there already.
class Workplace {
 public:
  /// Reads the config, the maps and the folder, and changes nothing.
  explicit Workplace(const ExperimentArguments& arguments);
  /// The same with a config in place of that of the arguments.
  Workplace(Config config, const ExperimentArguments& arguments, Log log);
  Workplace(const Workplace&) = delete;
  Workplace& operator=(const Workplace&) = delete;

  /// Fits the fields and makes this the folder's experiment.
  void begin();
  /// Runs trials until `stop` is set, and returns how many it saved. Call `begin` first.
  std::int64_t run(const Schedule& schedule, int threads, std::atomic<bool>& stop,
                   bool shows_progress = true) const;
  /// Joins the parts that earlier runs have left.
  void compact() const;
  /// Writes results.h5 from all that the folder holds by now. Returns its summary. Call
  /// `begin` first.
  std::string merge();

  Schedule schedule(Shard shard) const;
  /// "20 trials, 4 done already, 16 to run".
  std::string describe_counts(std::int64_t to_run) const;

  const Experiment& experiment() const { return experiment_; }
  const Folder& folder() const { return folder_; }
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

/// The config that the arguments name: a file, or failing that a bundled one such as "demo".
Config config_of(const ExperimentArguments& arguments);

/// Logs the warnings in the folder's results.h5, and returns its summary.
std::string review(const Folder& folder, const Log& log);

/// Warns of each damaged part by name.
void note_damage(const Inventory& inventory);

}  // namespace bubblecover::cli
