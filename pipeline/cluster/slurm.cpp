#include "bubblecover/pipeline/cluster/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "bubblecover/io/process.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

// Environment variables to hide from sbatch. No option of ours overrides them, and they would make
// the merge job an array, redirect errors away from the logs, or block until the array ends.
std::vector<std::string> ignored_variables(const std::vector<std::string>& options) {
  std::vector<std::string> names{"SBATCH_ARRAY_INX", "SBATCH_ERROR", "SBATCH_WAIT"};
  const auto sets_memory = [](std::string_view option) {
    return option.starts_with("--mem=") || option.starts_with("--mem-per-");
  };
  // Some versions of sbatch refuse two kinds of memory limit, wherever they come from.
  if (std::ranges::any_of(options, sets_memory))
    names.insert(names.end(), {"SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU", "SBATCH_MEM_PER_NODE"});
  return names;
}

}  // namespace

JobId JobId::parse(std::string_view text) {
  const std::size_t mark = std::min(text.find(';'), text.size());
  const std::string_view number = trim(text.substr(0, mark));
  if (number.find_first_not_of("0123456789") != std::string_view::npos) return {};
  return {std::string(number), std::string(trim(text.substr(std::min(mark + 1, text.size()))))};
}

void log_ignored_variables(const std::vector<std::string>& options, const Log& log) {
  for (const std::string& name : ignored_variables(options)) {
    if (std::getenv(name.c_str()) != nullptr) log(name + " is ignored for these jobs");
  }
}

JobId sbatch(const std::filesystem::path& script, const std::vector<std::string>& options,
             const Log& log) {
  std::vector<std::string> command{"sbatch", "--parsable"};
  command.insert(command.end(), options.begin(), options.end());
  command.push_back(script.string());
  std::vector<std::string> hidden = ignored_variables(options);
  for (std::string& name : hidden) name += '=';
  const auto [status, output] = run_process(command, Capture::output_and_errors, hidden);
  if (status == 127 && output.empty()) {
    throw std::runtime_error(
        "there is no sbatch on the PATH; submit from a cluster's login node, or use run --shard");
  }
  if (status != 0)
    throw std::runtime_error(fmt::format("sbatch failed with status {}: {}", status, trim(output)));
  JobId job;
  for (const std::string_view line : split(trim(output), '\n')) {
    if (const JobId named = JobId::parse(line); !named.number.empty())
      job = named;
    else
      log(std::string(line));
  }
  if (job.number.empty()) throw std::runtime_error("sbatch gave no job number");
  return job;
}

bool is_queued(const JobId& job) {
  // By default squeue shows every job that has not ended, those being requeued included.
  std::vector<std::string> command{"squeue", "--noheader", "--format=%F", "--jobs=" + job.number};
  if (!job.cluster.empty()) command.push_back("--clusters=" + job.cluster);
  const auto [status, output] =
      run_process(command, Capture::output_and_errors, {"SQUEUE_", "SLURM_CLUSTERS="});
  // Slurm forgets a job soon after its end.
  if (output.find("Invalid job id") != std::string::npos) return false;
  if (status == 0) {
    return std::ranges::any_of(split(output, '\n'), [](std::string_view line) {
      return !JobId::parse(line).number.empty();
    });
  }
  throw std::runtime_error(fmt::format(
      "squeue does not say whether job {} has ended (status {}: {}); if it has, give --force",
      job.number, status, trim(output)));
}

}  // namespace bubblecover
