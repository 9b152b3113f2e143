#include "bubblecover/pipeline/store/inventory.hpp"

#include <fmt/format.h>

#include <cmath>
#include <tuple>
#include <utility>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

constexpr std::uint8_t other_version_bit = 0x80;

std::uint8_t code_of(std::string_view name) {
  return name.empty() ? 0 : std::ranges::find(status::all, name) - status::all.begin() + 1;
}

[[noreturn]] void throw_version_mismatch(const std::filesystem::path& path,
                                         const Json& provenance) {
  throw InputError(fmt::format(
      "{} holds trials of this experiment from another version of the program ({}, commit {}); run "
      "with --other-versions reuse to keep them, or --other-versions rerun to compute them anew",
      path.string(), provenance.value("version", "?"), provenance.value("commit", "?")));
}

}  // namespace

bool is_reusable(Saved saved, double exceeded_limit, const Manifest& manifest, const Trial& trial) {
  const EnvironmentEntry& entry = manifest.environments[trial.environment];
  const bool has_more_time_now = entry.time_limit.value_or(HUGE_VAL) > exceeded_limit;
  return (manifest.arrays_to_save(trial) & ~saved) == 0 && !has_more_time_now;
}

Inventory::Inventory(std::filesystem::path folder, const Manifest& manifest, VersionRule rule)
    : folder_(std::move(folder)),
      manifest_(manifest),
      rule_(std::move(rule)),
      finder_(manifest),
      status_codes_(manifest.trials()) {}

void Inventory::scan() {
  // Retry if a part vanishes. Compaction writes the replacement first, so the next listing has it.
  while (!scan_once()) {
  }
  std::ranges::sort(blocks_, {}, [](const MatchingBlock& match) {
    return std::tie(match.path, match.block.first, match.is_other_version);
  });
}

bool Inventory::scan_once() {
  const std::set<std::filesystem::path> listed = list_parts(folder_);
  const auto is_gone = [&](const std::filesystem::path& path) { return !listed.contains(path); };
  std::erase_if(seen_, is_gone);
  std::erase_if(blocks_, [&](const MatchingBlock& match) { return is_gone(match.path); });
  std::erase_if(damaged_, [&](const DamagedPart& part) { return is_gone(part.path); });

  bool is_complete = true;
  const auto try_record = [&](const std::filesystem::path& path, bool other_version) {
    try {
      return record_trials(path, other_version);
    } catch (const Hdf5Error& error) {
      if (dynamic_cast<const PartRemoved*>(&error) != nullptr || !exists(path))
        is_complete = false;
      else
        damaged_.push_back({path, error.what()});
      return false;
    }
  };
  for (const std::filesystem::path& path : listed) {
    if (seen_.insert(path).second && try_record(path, false)) deferred_parts_.push_back(path);
  }
  // Trials from other versions are read last, and used only where this version has none.
  if (!is_complete) return false;
  for (const std::filesystem::path& path : std::exchange(deferred_parts_, {}))
    try_record(path, true);
  return is_complete;
}

bool Inventory::record_trials(const std::filesystem::path& path, bool other_version) {
  const Part part(path, /*verify=*/!other_version);
  const std::vector<Json>& runs = part.runs();
  const auto other_version_runs =
      std::ranges::count_if(runs, [&](const Json& run) { return is_other_version_run(run); });
  if (other_version || other_version_runs < std::ssize(runs)) {
    for (const PartBlock& block : part.blocks())
      record_trials(part, {path, block, other_version, manifest_.trials(), -1});
  }
  return other_version_runs > 0 && rule_.others != "rerun";
}

void Inventory::record_trials(const Part& part, MatchingBlock match) {
  const std::vector<Json>& runs = part.runs();
  const bool other_version = match.is_other_version;
  std::vector<bool> is_selected;
  for (const Json& run : runs) is_selected.push_back(is_other_version_run(run) == other_version);
  const auto [first, count, bytes] = match.block;
  const std::vector<TrialKey> keys = part.keys(first, count);
  const std::vector<OutcomeSummary> outcomes = part.summaries(first, count);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!is_selected.at(outcomes[i].run)) continue;
    finder_.for_each_trial(keys[i], [&](const Trial& trial) {
      if (!is_reusable(outcomes[i].saved, outcomes[i].exceeded_limit, manifest_, trial)) return;
      const std::int64_t row = manifest_.row_of(trial);
      if (other_version && status_codes_[row] != 0 && !is_other_version(row)) return;
      if (other_version && rule_.others == "refuse")
        throw_version_mismatch(match.path, runs[outcomes[i].run]);
      // If a trial has two outcomes, prefer the one whose status comes first in `status::all`.
      const std::uint8_t code =
          code_of(outcomes[i].status) | (other_version ? other_version_bit : 0);
      if (status_codes_[row] == 0 || code < status_codes_[row]) status_codes_[row] = code;
      match.first_row = std::min(match.first_row, row);
      match.last_row = std::max(match.last_row, row);
      longest_message_ = std::max(longest_message_, outcomes[i].message.size());
    });
  }
  if (match.last_row >= 0) blocks_.push_back(std::move(match));
}

std::size_t Inventory::unused_parts() const {
  std::set<std::filesystem::path> unused = seen_;
  for (const MatchingBlock& match : blocks_) unused.erase(match.path);
  for (const DamagedPart& part : damaged_) unused.erase(part.path);
  return unused.size();
}

bool Inventory::is_other_version(std::int64_t row) const {
  return (status_codes_[row] & other_version_bit) != 0;
}

std::string_view Inventory::status_of(std::int64_t row) const {
  return status_codes_[row] == 0 ? "" : status::all.at(status_codes_[row] % other_version_bit - 1);
}

std::int64_t Inventory::count(std::string_view status) const {
  return std::ranges::count(status_codes_, code_of(status),
                            [](std::uint8_t code) { return code % other_version_bit; });
}

}  // namespace bubblecover
