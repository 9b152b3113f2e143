#include "bubblecover/pipeline/store/inventory.hpp"

#include <fmt/format.h>

#include <cmath>
#include <tuple>
#include <utility>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

constexpr std::uint8_t foreign_bit = 0x80;

std::uint8_t code_of(std::string_view name) {
  return name.empty() ? 0 : std::ranges::find(status::all, name) - status::all.begin() + 1;
}

[[noreturn]] void refuse(const std::filesystem::path& path, const Json& provenance) {
  throw InputError(fmt::format(
      "{} holds trials of this experiment from another version of the program ({}, commit {}); run "
      "with --other-versions reuse to keep them, or --other-versions rerun to compute them anew",
      path.string(), provenance.value("version", "?"), provenance.value("commit", "?")));
}

}  // namespace

bool serves(const Outcome& outcome, const Manifest& manifest, const Trial& trial) {
  const EnvironmentEntry& entry = manifest.environments[trial.environment];
  const bool has_more_time_now = entry.time_limit.value_or(HUGE_VAL) > outcome.exceeded_limit;
  return (manifest.wanted_of(trial) & ~outcome.saved) == 0 && !has_more_time_now;
}

Inventory::Inventory(std::filesystem::path folder, const Manifest& manifest, VersionRule rule)
    : folder_(std::move(folder)),
      manifest_(manifest),
      rule_(std::move(rule)),
      finder_(manifest),
      codes_(manifest.trials()) {}

void Inventory::scan() {
  // The part that replaces a removed one is there before it goes.
  while (!scan_once()) {
  }
  std::ranges::sort(blocks_, {}, [](const UsefulBlock& useful) {
    return std::tie(useful.path, useful.block.first, useful.is_foreign);
  });
}

bool Inventory::scan_once() {
  const std::set<std::filesystem::path> listed = list_parts(folder_);
  const auto is_gone = [&](const std::filesystem::path& path) { return !listed.contains(path); };
  std::erase_if(seen_, is_gone);
  std::erase_if(blocks_, [&](const UsefulBlock& useful) { return is_gone(useful.path); });
  std::erase_if(damaged_, [&](const DamagedPart& part) { return is_gone(part.path); });

  bool is_complete = true;
  const auto try_take = [&](const std::filesystem::path& path, bool foreign) {
    try {
      return take(path, foreign);
    } catch (const Hdf5Error& error) {
      if (dynamic_cast<const PartRemoved*>(&error) != nullptr || !exists(path))
        is_complete = false;
      else
        damaged_.push_back({path, error.what()});
      return false;
    }
  };
  for (const std::filesystem::path& path : listed) {
    if (seen_.insert(path).second && try_take(path, false)) with_foreign_.push_back(path);
  }
  // Other versions come last, and only fill the gaps.
  if (!is_complete) return false;
  for (const std::filesystem::path& path : std::exchange(with_foreign_, {})) try_take(path, true);
  return is_complete;
}

bool Inventory::take(const std::filesystem::path& path, bool foreign) {
  const Part part(path, /*verify=*/!foreign);
  const std::vector<Json>& runs = part.runs();
  const auto foreign_runs =
      std::ranges::count_if(runs, [&](const Json& run) { return is_foreign_run(run); });
  if (foreign || foreign_runs < std::ssize(runs)) {
    for (const PartBlock& block : part.blocks())
      take(part, {path, block, foreign, manifest_.trials(), -1});
  }
  return foreign_runs > 0 && rule_.others != "rerun";
}

void Inventory::take(const Part& part, UsefulBlock useful) {
  const std::vector<Json>& runs = part.runs();
  const bool foreign = useful.is_foreign;
  std::vector<bool> is_taken;
  for (const Json& run : runs) is_taken.push_back(is_foreign_run(run) == foreign);
  const auto [first, count, bytes] = useful.block;
  const std::vector<TrialKey> keys = part.keys(first, count);
  const std::vector<Outcome> outcomes = part.outcomes(first, count, /*whole=*/false);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!is_taken.at(outcomes[i].run)) continue;
    finder_.for_each_trial(keys[i], [&](const Trial& trial) {
      if (!serves(outcomes[i], manifest_, trial)) return;
      const std::int64_t row = manifest_.row_of(trial);
      if (foreign && codes_[row] != 0 && !is_foreign(row)) return;
      if (foreign && rule_.others == "refuse") refuse(useful.path, runs[outcomes[i].run]);
      // Of two outcomes of one trial, the earlier in `status::all` got further.
      const std::uint8_t code = code_of(outcomes[i].status) | (foreign ? foreign_bit : 0);
      if (codes_[row] == 0 || code < codes_[row]) codes_[row] = code;
      useful.first_row = std::min(useful.first_row, row);
      useful.last_row = std::max(useful.last_row, row);
      longest_message_ = std::max(longest_message_, outcomes[i].message.size());
    });
  }
  if (useful.last_row >= 0) blocks_.push_back(std::move(useful));
}

std::size_t Inventory::unused_parts() const {
  std::set<std::filesystem::path> unused = seen_;
  for (const UsefulBlock& useful : blocks_) unused.erase(useful.path);
  for (const DamagedPart& part : damaged_) unused.erase(part.path);
  return unused.size();
}

bool Inventory::is_foreign(std::int64_t row) const { return (codes_[row] & foreign_bit) != 0; }

std::string_view Inventory::status_of(std::int64_t row) const {
  return codes_[row] == 0 ? "" : status::all.at(codes_[row] % foreign_bit - 1);
}

std::int64_t Inventory::count(std::string_view status) const {
  return std::ranges::count(codes_, code_of(status),
                            [](std::uint8_t code) { return code % foreign_bit; });
}

}  // namespace bubblecover
