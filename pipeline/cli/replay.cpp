#include <fmt/format.h>

#include <iostream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/output/export.hpp"
#include "bubblecover/pipeline/output/output_file.hpp"
#include "bubblecover/pipeline/output/picture.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"
#include "bubblecover/pipeline/store/replay.hpp"
#include "bubblecover/pipeline/store/trial_table.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover::cli {
namespace {

// A map may be a PNG too, or name one.
void check_replay_picture(const ReplayArguments& arguments, const ResultsFile& results) {
  namespace fs = std::filesystem;
  const fs::path picture = arguments.picture;
  picture_format(picture);
  if (is_directory(picture)) throw InputError("--picture " + arguments.picture + " is a folder");
  if (!arguments.out.empty() &&
      weakly_canonical(absolute(picture)) == fs::weakly_canonical(fs::absolute(arguments.out)))
    throw InputError("--out and --picture both name " + arguments.picture);
  if (!exists(picture)) return;
  // By contents, since the map may have moved.
  const std::string checksums = compact(results.root().attribute("map_checksums"));
  if (checksums.find(Digest().add_bytes(read_file(picture)).hex()) != std::string::npos)
    throw InputError("--picture names a file of the map, which that would destroy");
}

}  // namespace

int replay(const ReplayArguments& arguments) {
  const ResultsFile results(arguments.folder);
  const Manifest& manifest = results.manifest();
  const std::size_t row = find_row(results, arguments.trial);
  if (!arguments.picture.empty()) check_replay_picture(arguments, results);
  Rows rows = results.read(row, 1, /*with_arrays=*/true);
  const Json stored = row_as_json(manifest, rows, 0);
  const Trial trial = rows.trials[0];
  rows.outcomes = {run_again(results, trial, arguments.overrides, log_if_warning)};
  rows.columns = TrialTable(manifest, 0).columns(rows.trials, rows.outcomes);
  const Json replayed = row_as_json(manifest, rows, 0);

  const std::string label = fmt::format("row {}: {}, {}, query {}, repeat {}: {}", row,
                                        manifest.environments[trial.environment].label(),
                                        manifest.planners[trial.planner].label(), trial.query,
                                        trial.repeat, rows.outcomes[0].status);
  const std::filesystem::path out =
      arguments.out.empty()
          ? Folder{results.path().parent_path()}.replays() / (manifest.key_of(trial).id() + ".json")
          : std::filesystem::path(arguments.out);
  write_output(out, results.path(),
               [&](std::ostream& stream) { stream << compact(replayed) << '\n'; });
  if (arguments.json) print_json(replayed);
  std::ostream& report = arguments.json ? std::cerr : std::cout;
  report << printable(label) << '\n';
  log_line("its cover and trajectory: " + out.string());
  if (!arguments.picture.empty()) {
    save_trial_picture(arguments.picture, results.path(), replayed);
    log_line("its picture: " + arguments.picture);
  }

  std::vector<Texts> differences = list_differences(stored, replayed);
  if (differences.empty()) {
    report << "the replay matches the stored row in all but the timings\n";
    return exit_done;
  }
  differences.insert(differences.begin(), {"differs", "stored", "replayed"});
  report << format_table(differences, 3);
  if (results.root().attribute("sources") != build::sources)
    log_line("the row is from another version of the program");
  if (manifest.environments[trial.environment].time_limit ||
      compact(manifest.planners[trial.planner].options).find("\"max_seconds\"") !=
          std::string::npos) {
    log_line("the trial has a limit in seconds, so it depends on the clock");
  }
  return exit_failed;
}

}  // namespace bubblecover::cli
