#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/stages/options/log.hpp"

// Slurm's commands, as found on the PATH.
namespace bubblecover {

struct JobId {
  std::string number;
  /// Empty for the cluster of this host.
  std::string cluster;

  /// From "7" or "7;west", as `sbatch --parsable` prints it. The number is empty for other text.
  static JobId parse(std::string_view text);
  std::string text() const { return cluster.empty() ? number : number + ';' + cluster; }
};

/// Submits a script. The options go on the command line, since only there do they win over SBATCH_*
/// variables. Throws std::runtime_error with what sbatch said.
JobId sbatch(const std::filesystem::path& script, const std::vector<std::string>& options,
             const Log& log);

/// Says which of the user's SBATCH_* variables `sbatch` will ignore, given these options.
void log_ignored_variables(const std::vector<std::string>& options, const Log& log);

/// Whether any of the job's tasks is pending or running. Throws std::runtime_error if squeue fails.
bool is_queued(const JobId& job);

}  // namespace bubblecover
