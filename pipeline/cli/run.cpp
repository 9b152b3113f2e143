#include <fmt/format.h>

#include <charconv>
#include <iostream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/signals.hpp"
#include "bubblecover/pipeline/cli/workplace.hpp"
#include "bubblecover/pipeline/experiment/threads.hpp"
#include "bubblecover/pipeline/output/status_table.hpp"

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
  Workplace workplace(arguments);
  const Manifest& manifest = workplace.experiment().manifest;
  if (!arguments.submitted_as.empty() && arguments.submitted_as != manifest.digest()) {
    throw InputError(
        "a map, a table or the program has changed since the job was submitted; submit it again");
  }
  const std::string folder = workplace.folder().root.string();
  const Schedule schedule = workplace.schedule(shard);
  const std::int64_t total = schedule.trials();
  const std::string counts = workplace.describe_counts(total);
  if (arguments.dry_run) {
    std::cout << status_table(manifest, workplace.inventory()) << counts << '\n';
    return exit_done;
  }

  workplace.begin();
  const int threads = arguments.threads.value_or(available_threads());
  note(fmt::format("{}, on {} thread{}", counts, threads, threads == 1 ? "" : "s"));
  std::int64_t saved = 0;
  if (total > 0) {
    const StopSignals signals;
    saved = workplace.run(schedule, threads, StopSignals::flag());
  }
  if (saved < total) {
    note(fmt::format("stopped: {} trials are saved in {}; the same command runs the other {}",
                     saved, folder, total - saved));
    return exit_failed;
  }
  if (shard.count > 1) {
    note(fmt::format("shard {} is done; once all are, run: bubblecover merge {}", arguments.shard,
                     folder));
    return exit_done;
  }
  std::cout << workplace.merge() << std::flush;
  if (const std::int64_t errors = workplace.inventory().count(status::error); errors > 0) {
    note(fmt::format("warning: {} trials ended in an error; the column \"message\" says why",
                     errors));
  }
  note("results: " + workplace.folder().results().string());
  return exit_done;
}

}  // namespace bubblecover::cli
