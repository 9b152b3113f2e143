#pragma once

#include <ostream>

#include "bubblecover/pipeline/cluster/slurm.hpp"
#include "bubblecover/pipeline/cluster/slurm_script.hpp"
#include "bubblecover/pipeline/store/run_folder.hpp"

namespace bubblecover {

/// What to ask of Slurm. An empty text leaves the cluster's default.
struct SlurmOptions {
  std::int64_t jobs = 1;
  int cpus = 1;
  std::optional<int> max_concurrent;
  std::string partition;
  std::string time;
  std::string memory;
  /// Further options of sbatch, as the user wrote them.
  std::vector<std::string> sbatch;
};

/// A job array that runs some shards of an experiment, and a job that merges them. They get a copy
/// of the config, so the original may be edited while they wait.
class Submission {
 public:
  Submission(const RunFolder& run_folder, RunOptions run, SlurmOptions slurm,
             std::vector<std::int64_t> shards, Log log);

  /// Throws InputError if the folder's last submission has not ended.
  void check_none_is_queued() const;
  SlurmJob array_job() const;
  /// Submits both jobs, and writes a line with the number of each.
  void send(std::ostream& out) const;

 private:
  SlurmJob job_for(const std::string& name, std::string_view log, int cpus) const;
  std::filesystem::path save(const char* file, const std::string& text) const;
  SlurmJob merge_job(const JobId& array) const;
  JobId send(const char* file, const SlurmJob& job, const std::string& after) const;
  JobId send_array() const;

  RunOptions run_;
  SlurmOptions slurm_;
  Log log_;
  std::filesystem::path root_;
  std::string config_;
  std::filesystem::path config_path_;
  std::filesystem::path config_folder_;
  std::string name_;
  std::string digest_;
  std::vector<std::int64_t> shards_;
};

}  // namespace bubblecover
