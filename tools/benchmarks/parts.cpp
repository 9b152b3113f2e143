// Measures the part files left by 100 cluster tasks that each save every five seconds, until a time
// limit kills them after two hours: how many there are, and how long `status` and `merge` take.
// Usage: benchmark_parts [PROGRAM], where PROGRAM is timed on the parts without compaction.
#include <fmt/format.h>
#include <unistd.h>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/io/process.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/store/compaction.hpp"
#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/part.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"

namespace bubblecover {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t tasks = 100;
constexpr std::int64_t saves = 2 * 3600 / 5;
constexpr std::int64_t trials_per_save = 5;

void print_line(const std::string& line) { fmt::print("{}\n", line); }

Experiment make_experiment() {
  Json config = Json::parse(R"({"environments": [
      {"name": "flat", "ingest": {"path": "flat.json"}, "queries": {"random": 100}}]})");
  config["repeats"] = tasks * saves * trials_per_save / 100;
  Experiment experiment = load_experiment(
      read_config(config, "parts.json", BUBBLECOVER_SOURCE_DIR "/configs/scenes"), print_line);
  fit_fields(experiment, print_line);
  return experiment;
}

// Returns the seconds spent compacting. `uncompacted` gets a link to each part.
double simulate_task(std::int64_t task, const Manifest& manifest, const Folder& folder,
                     const Folder& uncompacted) {
  Json run = provenance(1);
  run["host"] = fmt::format("node{}", task);
  std::vector<Outcome> outcomes(trials_per_save);
  for (Outcome& outcome : outcomes) {
    outcome.status = status::solved;
    outcome.saved = saved_example;
  }
  RunCompactor compactor(manifest, print_line);
  double seconds = 0;
  for (std::int64_t save = 0; save < saves; ++save) {
    std::vector<TrialKey> keys;
    for (std::int64_t i = save * trials_per_save; std::ssize(keys) < trials_per_save; ++i)
      keys.push_back(manifest.key_of(manifest.trial_at(i * tasks + task)));
    const fs::path part = write_part(folder.parts(), keys, outcomes, run);
    create_hard_link(part, uncompacted.parts() / part.filename());
    const Stopwatch watch;
    compactor.add(part);
    seconds += watch.seconds();
  }
  return seconds;
}

double seconds_of(const std::vector<std::string>& command) {
  const Stopwatch watch;
  const auto [status, output] = run_process(command, Capture::output_and_errors);
  if (status != 0) throw std::runtime_error(output);
  return watch.seconds();
}

void measure(const fs::path& scratch, const fs::path& program, const fs::path& other) {
  const Experiment experiment = make_experiment();
  const Folder folder{scratch / "compacted"};
  const Folder uncompacted{scratch / "uncompacted"};
  for (const Folder& each : {folder, uncompacted}) {
    create_directories(each.parts());
    AtomicFile(each.experiment(), describe_experiment(experiment, {provenance(1).at("sources")}))
        .commit();
  }
  double compacting = 0;
  for (std::int64_t task = 0; task < tasks; ++task)
    compacting += simulate_task(task, experiment.manifest, folder, uncompacted);
  fmt::print("{} trials; each task compacts for {:.1f} s\n", experiment.manifest.trials(),
             compacting / tasks);

  const auto show = [](const char* name, const fs::path& command, const Folder& which) {
    const auto files = std::ranges::count_if(fs::recursive_directory_iterator(which.root),
                                             [](const auto& it) { return it.is_regular_file(); });
    fmt::print("{:<20}{:>7} files, status in {:.2f} s\n", name, files,
               seconds_of({command, "status", which.root}));
  };
  show("without compaction", other, uncompacted);
  show("before the merge", program, folder);
  fmt::print("the merge takes {:.1f} s\n", seconds_of({program, "merge", folder.root}));
  show("after the merge", program, folder);
}

}  // namespace
}  // namespace bubblecover

int main(int count, char** arguments) {
  namespace fs = std::filesystem;
  const fs::path program = fs::path(arguments[0]).replace_filename("bubblecover");
  const fs::path scratch = fs::temp_directory_path() / fmt::format("bubblecover-{}", getpid());
  int status = 0;
  try {
    bubblecover::measure(scratch, program, count > 1 ? arguments[1] : program);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    status = 1;
  }
  remove_all(scratch);
  return status;
}
