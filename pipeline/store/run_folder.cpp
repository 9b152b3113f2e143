#include "bubblecover/pipeline/store/run_folder.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/experiment/batch_warnings.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/pipeline/store/compaction.hpp"
#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/field_cache.hpp"
#include "bubblecover/pipeline/store/merge.hpp"
#include "bubblecover/pipeline/store/part_writer.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"

namespace bubblecover {
namespace {

Folder choose_folder(const std::string& out, const Config& config) {
  Folder folder{out.empty() ? "results/runs/" + file_name_for(config.settings.front().section.name)
                            : out};
  std::error_code ignored;
  if (exists(folder.root, ignored) && !is_directory(folder.root)) {
    throw InputError(fmt::format("{} is a file; --out takes a folder", folder.root.string()));
  }
  return folder;
}

}  // namespace

RunFolder::RunFolder(Config config, const RunOptions& options, Log log)
    : log_(std::move(log)),
      experiment_(load_experiment(std::move(config), log_)),
      folder_(choose_folder(options.out, experiment_.config)),
      versions_{build::sources, options.other_versions},
      inventory_(folder_.parts(), experiment_.manifest, versions_),
      cache_(options.cache.empty() ? folder_.fields() : std::filesystem::path(options.cache)),
      retry_errors_(options.retry_errors) {
  check_folder_format(folder_);
  inventory_.scan();
  log_damage(inventory_, log_);
}

void RunFolder::begin() {
  fit_fields(experiment_, log_, folder_cache(cache_, log_));
  for (std::string& warning : batch_warnings(experiment_)) {
    log_("warning: " + warning);
    experiment_.warnings.push_back(std::move(warning));
  }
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

std::int64_t RunFolder::run(const Schedule& schedule, int threads, std::atomic<bool>& stop,
                            std::function<void(std::int64_t)> progress) const {
  PartWriter writer(folder_.parts(), experiment_.manifest, provenance(threads), stop,
                    std::move(progress), log_);
  schedule.run(threads, stop,
               [&](const Trial& trial, Outcome outcome) { writer.add(trial, std::move(outcome)); });
  return writer.finish();
}

void RunFolder::compact() const { compact_folder(folder_.parts(), inventory_.finder(), log_); }

std::string RunFolder::merge(const Summarize& summarize) {
  compact();
  inventory_.scan();
  if (inventory_.missing() > 0) {
    throw std::runtime_error(fmt::format("{} trials vanished from {} during the run; run it again",
                                         inventory_.missing(), folder_.parts().string()));
  }
  // The maps' warnings were already logged at the start.
  const Log log_new = [this](const std::string& line) {
    const auto is_known = [&](const std::string& warning) { return line.ends_with(warning); };
    if (std::ranges::none_of(experiment_.warnings, is_known)) log_(line);
  };
  const auto review = [&] {
    std::string summary = summarize(ResultsFile(folder_.results()));
    log_stored_warnings(folder_, log_new);
    return summary;
  };
  try {
    if (is_merged(folder_, experiment_.manifest, inventory_)) return review();
  } catch (const InputError& error) {
    log_(fmt::format("warning: {}; it is written again", error.what()));
  }
  merge_parts(folder_, description_, experiment_.manifest, inventory_);
  return review();
}

Schedule RunFolder::schedule(Shard shard) const {
  return {experiment_, shard, [this](std::int64_t row) {
            const std::string_view stored = inventory_.status_of(row);
            return (stored.empty() || (retry_errors_ && stored == status::error)) &&
                   !inventory_.finder().duplicates_earlier_row(row);
          }};
}

std::string RunFolder::describe_counts(std::int64_t to_run) const {
  const std::int64_t trials = experiment_.manifest.trials();
  return fmt::format("{} trials, {} done already, {} to run", trials, trials - inventory_.missing(),
                     to_run);
}

void log_stored_warnings(const Folder& folder, const Log& log) {
  for (const std::string& warning : ResultsFile(folder.results()).warnings())
    log("warning: " + warning);
}

void log_damage(const Inventory& inventory, const Log& log) {
  for (const auto& [path, reason] : inventory.damaged()) {
    log(fmt::format("warning: {} is damaged ({}); its trials count as missing", path.string(),
                    reason));
  }
}

}  // namespace bubblecover
