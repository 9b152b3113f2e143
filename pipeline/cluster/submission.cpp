#include "bubblecover/pipeline/cluster/submission.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/config/installation.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

// The environment variables that the config refers to. The script exports them, since a cluster may
// not pass the environment on.
std::map<std::string, std::string> variables_in(const std::string& config) {
  std::map<std::string, std::string> variables;
  for (std::size_t at = config.find("${"); at != std::string::npos;
       at = config.find("${", at + 1)) {
    const std::string name = config.substr(at + 2, config.find('}', at) - at - 2);
    const bool is_name = lower_case(name).find_first_not_of(
                             "abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos &&
                         name.find_first_of("0123456789") != 0;
    if (const char* value = std::getenv(name.c_str()); is_name && value) variables[name] = value;
  }
  return variables;
}

// Makes one argument of an option and its value: "--qos high" becomes "--qos=high", and
// "--comment=a b" stays as it is.
std::string sbatch_option(std::string text) {
  text = trim(text);
  const bool is_reserved = text.starts_with("--array") || text.starts_with("-a");
  if (!text.starts_with('-') || text.find(" -") != std::string::npos || is_reserved) {
    throw InputError(fmt::format(
        "--sbatch is \"{}\"; it must be one option other than --array, as in --sbatch=--qos=high",
        excerpt(text)));
  }
  const std::size_t blank = text.find(' ');
  if (blank < text.find('='))
    text.replace(blank, text.find_first_not_of(' ', blank) - blank,
                 text.starts_with("--") ? "=" : "");
  return text;
}

// Escapes %, since Slurm treats a log's whole path as a pattern. A backslash anywhere would turn
// the pattern off.
std::string log_pattern(const std::filesystem::path& folder) {
  std::string pattern;
  for (const char letter : folder.native()) {
    if (letter == '\\')
      throw InputError(
          fmt::format("Slurm cannot write logs to {}, which has a backslash", folder.string()));
    pattern.append(letter == '%' ? 2 : 1, letter);
  }
  return pattern;
}

}  // namespace

Submission::Submission(const RunFolder& run_folder, RunOptions run, SlurmOptions slurm,
                       std::vector<std::int64_t> shards, Log log)
    : run_(std::move(run)),
      slurm_(std::move(slurm)),
      log_(std::move(log)),
      root_(weakly_canonical(absolute(run_folder.paths().root))),
      config_(run_folder.experiment().config.written.dump(2, ' ', false,
                                                          Json::error_handler_t::replace) +
              '\n'),
      config_path_(root_ / "slurm" / fmt::format("config-{:.8}.json", Digest().add(config_).hex())),
      config_folder_(run_folder.experiment().config.folder),
      name_(file_name_for(run_folder.experiment().config.settings[0].section.name)),
      digest_(run_folder.experiment().manifest.digest()),
      shards_(std::move(shards)) {}

void Submission::check_none_is_queued() const {
  const JobId job = JobId::parse(exists(root_ / "slurm/job") ? read_file(root_ / "slurm/job") : "");
  if (job.number.empty() || !is_queued(job)) return;
  throw InputError(fmt::format(
      "job {0} is still at work on {1}, and would compute the same trials; wait for it, end it "
      "with scancel {2}{0}, or give --force",
      job.number, root_.string(), job.cluster.empty() ? "" : "--clusters=" + job.cluster + ' '));
}

SlurmJob Submission::array_job() const {
  SlurmJob job = job_for(name_, "%A_%a", slurm_.cpus);
  job.shards = shards_;
  job.shard_count = slurm_.jobs;
  job.max_concurrent = slurm_.max_concurrent;
  job.variables = variables_in(config_);
  job.command = launch().command;
  job.command.insert(job.command.end(), {"run", config_path_, "--config-folder", config_folder_,
                                         "--out", root_, "--other-versions", run_.other_versions});
  if (!run_.cache.empty())
    job.command.insert(job.command.end(), {"--cache", std::filesystem::absolute(run_.cache)});
  if (run_.retry_errors) job.command.emplace_back("--retry-errors");
  job.command.insert(job.command.end(), {"--submitted-as", digest_});
  return job;
}

void Submission::send(std::ostream& out) const {
  AtomicFile(config_path_, config_).commit();
  const JobId array = send_array();
  save("job", array.text() + '\n');
  out << "array job " << array.number << '\n' << std::flush;
  if (!array.cluster.empty()) log_("the jobs go to the cluster " + array.cluster);
  try {
    const JobId merge = send("merge.sh", merge_job(array), array.number);
    out << "merge job " << merge.number << '\n';
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("the trials are submitted, but not their merge: {}; when they are done, run: "
                    "bubblecover merge {}",
                    error.what(), shell_word(root_)));
  }
  log_(fmt::format("logs go to {}; to follow the trials: bubblecover status {}",
                   (root_ / "slurm").string(), shell_word(root_)));
}

SlurmJob Submission::job_for(const std::string& name, std::string_view log, int cpus) const {
  SlurmJob job;
  job.options = {"--job-name=" + name, "--chdir=" + root_.string(),
                 fmt::format("--output={}/{}.log", log_pattern(root_ / "slurm"), log),
                 // Otherwise a requeued task would truncate its log.
                 "--open-mode=append", "--ntasks=1", fmt::format("--cpus-per-task={}", cpus)};
  if (!slurm_.partition.empty()) job.options.push_back("--partition=" + slurm_.partition);
  if (!slurm_.time.empty()) job.options.push_back("--time=" + slurm_.time);
  if (!slurm_.memory.empty()) job.options.push_back("--mem=" + slurm_.memory);
  for (const std::string& option : slurm_.sbatch) job.options.push_back(sbatch_option(option));
  return job;
}

std::filesystem::path Submission::save(const char* file, const std::string& text) const {
  std::filesystem::path path = root_ / "slurm" / file;
  AtomicFile(path, text).commit();
  return path;
}

SlurmJob Submission::merge_job(const JobId& array) const {
  SlurmJob job = job_for("merge-" + name_, "%j_merge", 1);
  // A job can only wait for one on its own cluster.
  if (!array.cluster.empty()) job.options.push_back("--clusters=" + array.cluster);
  job.command = launch().command;
  job.command.insert(job.command.end(), {"merge", root_.string()});
  return job;
}

JobId Submission::send(const char* file, const SlurmJob& job, const std::string& after) const {
  std::vector<std::string> options = sbatch_options(job);
  // Merge even if tasks failed, so that the merge's log says what is missing.
  if (!after.empty()) options.push_back("--dependency=afterany:" + after);
  return sbatch(save(file, slurm_script(job)), options, log_);
}

JobId Submission::send_array() const {
  const SlurmJob job = array_job();
  log_ignored_variables(job.options, log_);
  try {
    return send("array.sh", job, "");
  } catch (const std::runtime_error& error) {
    if (std::string_view(error.what()).find("job array") == std::string_view::npos) throw;
    throw std::runtime_error(
        fmt::format("{}; --jobs may be above the cluster's MaxArraySize", error.what()));
  }
}

}  // namespace bubblecover
