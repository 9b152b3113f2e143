// The commands that look at the parts in a folder: status and merge.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/output/status_table.hpp"
#include "bubblecover/pipeline/output/summary.hpp"
#include "bubblecover/pipeline/store/compaction.hpp"
#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/merge.hpp"
#include "bubblecover/pipeline/store/run_folder.hpp"

namespace bubblecover::cli {
namespace {

Inventory scan_parts(const Folder& folder, const ExperimentFile& file) {
  Inventory inventory(folder.parts(), file.manifest, file.versions);
  inventory.scan();
  log_damage(inventory, log_line);
  return inventory;
}

}  // namespace

int show_status(const StatusArguments& arguments) {
  const Folder folder{arguments.folder};
  const ExperimentFile file = read_experiment_file(folder);
  const Inventory inventory = scan_parts(folder, file);
  const std::int64_t trials = file.manifest.trials();
  const std::int64_t done = trials - inventory.missing();
  const std::int64_t failed = done - inventory.count(status::solved);
  Json by_status = Json::object();
  std::vector<std::string> failures;
  for (const std::string_view name : status::all) {
    const std::int64_t count = inventory.count(name);
    by_status[std::string(name)] = count;
    if (count > 0 && name != status::solved) failures.push_back(fmt::format("{} {}", count, name));
  }
  if (arguments.json) {
    print_json({{"trials", trials},
                {"done", done},
                {"missing", trials - done},
                {"failed", failed},
                {"by_status", by_status},
                {"damaged_parts", inventory.damaged().size()}});
    return exit_done;
  }
  std::cout << status_table(file.manifest, inventory)
            << fmt::format("{} trials: {} done, {} missing, {} failed", trials, done, trials - done,
                           failed)
            << (failed > 0 ? fmt::format(" ({})\n", fmt::join(failures, ", ")) : "\n");
  return exit_done;
}

int merge(const MergeArguments& arguments) {
  const Folder folder{arguments.folder};
  const ExperimentFile file = read_experiment_file(folder);
  check_folder_format(folder);
  // Compact even if trials are missing, as after a time limit, so that the next tasks have fewer
  // parts to read.
  compact_folder(folder.parts(), RowFinder(file.manifest), log_line);
  remove_abandoned_files(folder.parts());
  const Inventory inventory = scan_parts(folder, file);
  if (inventory.unused_parts() > 0) {
    log_line(fmt::format(
        "{} parts hold no trial that the folder's latest experiment can use, and are left out",
        inventory.unused_parts()));
  }
  const std::int64_t missing = inventory.missing();
  if (missing > 0) {
    std::cerr << status_table(file.manifest, inventory, /*incomplete_only=*/true);
    log_line(fmt::format("{} of {} trials are missing", missing, file.manifest.trials()));
    if (!arguments.partial || missing == file.manifest.trials()) {
      log_line(
          "nothing was written: run or submit the config again, or merge what is done with "
          "--partial");
      return exit_failed;
    }
  }
  merge_parts(folder, file.bytes, file.manifest, inventory);
  log_stored_warnings(folder, log_line);
  std::cout << summarize(ResultsFile(folder.results())) << std::flush;
  log_line("results: " + folder.results().string());
  return exit_done;
}

}  // namespace bubblecover::cli
