#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bubblecover {

/// One batch job that runs one command.
struct SlurmJob {
  /// Options of sbatch, each a single argument such as "--time=10". Later ones take precedence.
  std::vector<std::string> options;
  std::map<std::string, std::string> variables;
  std::vector<std::string> command;
  /// If not empty, the job is an array with one task per shard, whose command gets `--shard`.
  /// Sorted, and all below `shard_count`.
  std::vector<std::int64_t> shards;
  std::int64_t shard_count = 0;
  std::optional<int> max_concurrent;
};

/// The batch script, with every argument quoted so that the shell expands nothing. Throws
/// InputError for an option with a line break.
std::string slurm_script(const SlurmJob& job);

/// The job's options with its `--array`, as the script has them.
std::vector<std::string> sbatch_options(const SlurmJob& job);

/// `text` as one word of a shell's command line.
std::string shell_word(const std::string& text);

}  // namespace bubblecover
