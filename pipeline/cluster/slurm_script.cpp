#include "bubblecover/pipeline/cluster/slurm_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

bool needs_no_quotes(const std::string& text) {
  return !text.empty() &&
         lower_case(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-+=./:,%@") ==
             std::string::npos;
}

// sbatch has quoting rules of its own, and none for a line break.
std::string directive(const std::string& option) {
  if (std::ranges::any_of(option, [](unsigned char letter) { return letter < ' '; })) {
    throw InputError(fmt::format(
        "sbatch cannot take \"{}\", which has a line break or another control character",
        excerpt(option)));
  }
  if (needs_no_quotes(option)) return "#SBATCH " + option + '\n';
  std::string line = "#SBATCH \"";
  for (const char letter : option) {
    if (letter == '"' || letter == '\\') line += '\\';
    line += letter;
  }
  return line + "\"\n";
}

// Ascending numbers as sbatch takes them: "0-3,7".
std::string array_indices(const std::vector<std::int64_t>& indices) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) ++last;
    ranges.push_back(first == last ? fmt::to_string(indices[first])
                                   : fmt::format("{}-{}", indices[first], indices[last]));
  }
  return fmt::format("{}", fmt::join(ranges, ","));
}

// Normally a task's array index is its shard. If that list of indices is too long for Slurm, the
// script looks the shard up in a table instead.
bool needs_shard_table(const SlurmJob& job) {
  constexpr std::size_t max_list_length = 1000;
  return array_indices(job.shards).size() > max_list_length;
}

}  // namespace

std::string shell_word(const std::string& text) {
  if (needs_no_quotes(text)) return text;
  std::string word = "'";
  for (const char letter : text)
    word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + "'";
}

std::vector<std::string> sbatch_options(const SlurmJob& job) {
  std::vector<std::string> options = job.options;
  if (job.shards.empty()) return options;
  const std::string tasks = needs_shard_table(job) ? fmt::format("0-{}", job.shards.size() - 1)
                                                   : array_indices(job.shards);
  options.push_back("--array=" + tasks +
                    (job.max_concurrent ? fmt::format("%{}", *job.max_concurrent) : ""));
  return options;
}

std::string slurm_script(const SlurmJob& job) {
  std::string script = "#!/bin/sh\n";
  for (const std::string& option : sbatch_options(job)) script += directive(option);
  for (const auto& [name, value] : job.variables)
    script += fmt::format("export {}={}\n", name, shell_word(value));
  const bool has_table = needs_shard_table(job);
  if (has_table) {
    script += fmt::format("# Each task's shard.\nset -- {}\nshift \"$SLURM_ARRAY_TASK_ID\"\n",
                          fmt::join(job.shards, " "));
  }
  // With exec, Slurm's SIGTERM reaches the program, which then saves.
  script += "exec";
  for (const std::string& word : job.command) script += ' ' + shell_word(word);
  if (!job.shards.empty()) {
    script += fmt::format(" --shard \"${}/{}\"", has_table ? "1" : "SLURM_ARRAY_TASK_ID",
                          job.shard_count);
  }
  return script + '\n';
}

}  // namespace bubblecover
