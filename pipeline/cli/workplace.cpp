#include "bubblecover/pipeline/cli/workplace.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/installation.hpp"
#include "bubblecover/pipeline/output/progress.hpp"
#include "bubblecover/pipeline/output/summary.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/pipeline/store/compaction.hpp"
#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/field_cache.hpp"
#include "bubblecover/pipeline/store/merge.hpp"
#include "bubblecover/pipeline/store/part_writer.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"

namespace bubblecover::cli {
namespace {

Folder choose_folder(const std::string& out, const Config& config) {
  Folder folder{out.empty() ? "results/runs/" + file_name_for(config.settings.front().section.name)
                            : out};
  std::error_code unknown;
  if (exists(folder.root, unknown) && !is_directory(folder.root)) {
    throw InputError(fmt::format("{} is a file; --out takes a folder", folder.root.string()));
  }
  return folder;
}

}  // namespace

Config config_of(const ExperimentArguments& arguments) {
  std::filesystem::path path = arguments.config;
  std::error_code unknown;
  if (!exists(path, unknown) || is_directory(path, unknown)) {
    const std::filesystem::path bundled = bundled_configs() / (arguments.config + ".json");
    if (path.is_relative() && exists(bundled, unknown)) path = bundled;
  }
  return load_config(path, arguments.overrides, arguments.config_folder);
}

Workplace::Workplace(const ExperimentArguments& arguments)
    : Workplace(config_of(arguments), arguments, note) {}

Workplace::Workplace(Config config, const ExperimentArguments& arguments, Log log)
    : log_(std::move(log)),
      experiment_(load_experiment(std::move(config), log_)),
      folder_(choose_folder(arguments.out, experiment_.config)),
      versions_{build::sources, arguments.other_versions},
      inventory_(folder_.parts(), experiment_.manifest, versions_),
      cache_(arguments.cache.empty() ? folder_.fields() : std::filesystem::path(arguments.cache)),
      retry_errors_(arguments.retry_errors) {
  check_folder_format(folder_);
  inventory_.scan();
  note_damage(inventory_);
}

void Workplace::begin() {
  fit_fields(experiment_, log_, folder_cache(cache_, log_));
  description_ = describe_experiment(experiment_, versions_);
  AtomicFile(folder_.experiment(), description_).commit();
  remove_abandoned_files(folder_.root);
  remove_abandoned_files(folder_.parts());
  for (const Inventory::DamagedPart& part : inventory_.damaged()) {
    // Another process may have been quicker.
    std::error_code ignored;
    rename(part.path, std::filesystem::path(part.path) += ".damaged", ignored);
  }
}

std::int64_t Workplace::run(const Schedule& schedule, int threads, std::atomic<bool>& stop,
                            bool shows_progress) const {
  std::optional<Progress> progress;
  if (shows_progress) progress.emplace(schedule.trials());
  PartWriter writer(
      folder_.parts(), experiment_.manifest, provenance(threads), stop,
      [&](std::int64_t done) {
        if (progress) progress->update(done);
      },
      log_);
  schedule.run(threads, stop,
               [&](const Trial& trial, Outcome outcome) { writer.add(trial, std::move(outcome)); });
  return writer.finish();
}

void Workplace::compact() const { compact_folder(folder_.parts(), inventory_.finder(), log_); }

std::string Workplace::merge() {
  compact();
  inventory_.scan();
  if (inventory_.missing() > 0) {
    throw std::runtime_error(fmt::format("{} trials vanished from {} during the run; run it again",
                                         inventory_.missing(), folder_.parts().string()));
  }
  // Those of the maps were logged at the start.
  const Log log_new = [this](const std::string& line) {
    const auto is_known = [&](const std::string& warning) { return line.ends_with(warning); };
    if (std::ranges::none_of(experiment_.warnings, is_known)) log_(line);
  };
  try {
    if (is_merged(folder_, experiment_.manifest, inventory_)) return review(folder_, log_new);
  } catch (const InputError& error) {
    note(fmt::format("warning: {}; it is written again", error.what()));
  }
  merge_parts(folder_, description_, experiment_.manifest, inventory_);
  return review(folder_, log_new);
}

Schedule Workplace::schedule(Shard shard) const {
  return {experiment_, shard, [this](std::int64_t row) {
            const std::string_view stored = inventory_.status_of(row);
            return (stored.empty() || (retry_errors_ && stored == status::error)) &&
                   !inventory_.finder().repeats_earlier(row);
          }};
}

std::string Workplace::describe_counts(std::int64_t to_run) const {
  const std::int64_t trials = experiment_.manifest.trials();
  return fmt::format("{} trials, {} done already, {} to run", trials, trials - inventory_.missing(),
                     to_run);
}

std::string review(const Folder& folder, const Log& log) {
  const ResultsFile results(folder.results());
  std::string summary = summarize(results);
  for (const std::string& warning : results.warnings()) log("warning: " + warning);
  return summary;
}

void note_damage(const Inventory& inventory) {
  for (const auto& [path, reason] : inventory.damaged()) {
    note(fmt::format("warning: {} is damaged ({}); its trials count as missing", path.string(),
                     reason));
  }
}

}  // namespace bubblecover::cli
