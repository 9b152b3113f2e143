#include <fmt/format.h>
#include <tbb/global_control.h>

#include <charconv>
#include <iostream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/signals.hpp"
#include "bubblecover/pipeline/experiment/threads.hpp"
#include "bubblecover/pipeline/output/progress.hpp"
#include "bubblecover/pipeline/output/status_table.hpp"
#include "bubblecover/pipeline/output/summary.hpp"
#include "bubblecover/pipeline/store/run_folder.hpp"

namespace bubblecover::cli {
namespace {

Shard parse_shard(std::string_view text) {
  std::vector<std::int64_t> numbers;
  for (const std::string_view piece : split(text, '/')) {
    int number = -1;
    const bool whole = std::from_chars(piece.begin(), piece.end(), number).ptr == piece.end();
    numbers.push_back(whole ? number : -1);
  }
  if (numbers.size() == 2 && numbers[0] >= 0 && numbers[0] < numbers[1])
    return {numbers[0], numbers[1]};
  throw InputError(fmt::format(
      "--shard is \"{}\"; it must be I/N with I from 0 to N - 1, such as 0/4", excerpt(text)));
}

}  // namespace

int run(const RunArguments& arguments) {
  const Shard shard = parse_shard(arguments.shard);
  const int threads = arguments.threads.value_or(available_threads());
  // Reading maps, drawing pairs and fitting fields keep to that number too.
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  RunFolder run_folder(arguments.load(), arguments, log_line);
  const Manifest& manifest = run_folder.experiment().manifest;
  if (!arguments.submitted_as.empty() && arguments.submitted_as != manifest.digest()) {
    throw InputError(
        "a map, a table or the program has changed since the job was submitted; submit it again");
  }
  const std::string folder = run_folder.paths().root.string();
  const Schedule schedule = run_folder.schedule(shard);
  const std::int64_t total = schedule.trials();
  const std::string counts = run_folder.describe_counts(total);
  if (arguments.dry_run) {
    std::cout << status_table(manifest, run_folder.inventory()) << counts << '\n';
    return exit_done;
  }

  run_folder.begin();
  log_line(fmt::format("{}, on {} thread{}", counts, threads, threads == 1 ? "" : "s"));
  std::int64_t saved = 0;
  if (total > 0) {
    const StopSignals signals;
    Progress progress(total);
    saved = run_folder.run(schedule, threads, StopSignals::flag(),
                           [&](std::int64_t done) { progress.update(done); });
  }
  if (saved < total) {
    log_line(fmt::format("stopped: {} trials are saved in {}; the same command runs the other {}",
                         saved, folder, total - saved));
    return exit_failed;
  }
  if (shard.count > 1) {
    log_line(fmt::format("shard {} is done; once all are, run: bubblecover merge {}",
                         arguments.shard, folder));
    return exit_done;
  }
  std::cout << run_folder.merge(summarize) << std::flush;
  if (const std::int64_t errors = run_folder.inventory().count(status::error); errors > 0) {
    log_line(fmt::format("warning: {} trials ended in an error; the column \"message\" says why",
                         errors));
  }
  log_line("results: " + run_folder.paths().results().string());
  return exit_done;
}

}  // namespace bubblecover::cli
