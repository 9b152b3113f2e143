#include <fmt/format.h>

#include <iostream>

#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/output/summary.hpp"

namespace bubblecover::cli {

int submit(const SubmitArguments& arguments) {
  RunFolder run_folder(arguments.load(), arguments, log_line);
  std::vector<std::int64_t> shards;
  std::int64_t total = 0;
  for (std::int64_t index = 0; index < arguments.slurm.jobs; ++index) {
    const std::int64_t trials = run_folder.schedule({index, arguments.slurm.jobs}).trials();
    if (trials > 0) shards.push_back(index);
    total += trials;
  }
  log_line(fmt::format("{}, in {} of {} tasks", run_folder.describe_counts(total), shards.size(),
                       arguments.slurm.jobs));
  if (shards.empty()) {
    if (arguments.dry_run) return exit_done;
    run_folder.begin();
    run_folder.merge(summarize);
    log_line("nothing to submit; results: " + run_folder.paths().results().string());
    return exit_done;
  }

  const Submission submission(run_folder, arguments, arguments.slurm, std::move(shards), log_line);
  const std::string script = slurm_script(submission.array_job());
  if (arguments.dry_run) {
    std::cout << script;
    return exit_done;
  }
  if (!arguments.force) submission.check_none_is_queued();
  // Fit the fields now, so that an error appears once and not in every task, and the tasks find the
  // fields in the cache.
  run_folder.begin();
  run_folder.compact();
  submission.send(std::cout);
  return exit_done;
}

}  // namespace bubblecover::cli
