#include "bubblecover/pipeline/store/part_reader.hpp"

#include <algorithm>
#include <map>

namespace bubblecover {
namespace {

constexpr std::int64_t most_window_rows = 16'384;
constexpr double most_window_bytes = 32e6;
// With many tasks at work, several attempts in a row may meet a compaction.
constexpr int most_attempts = 50;

}  // namespace

PartReader::PartReader(const Manifest& manifest, const Inventory& inventory)
    : manifest_(manifest), wanted_(inventory), located_(inventory) {}

bool PartReader::meets(const Inventory::UsefulBlock& useful) const {
  return useful.first_row < end_ && useful.last_row >= first_;
}

// Saved covers can make rows large. Tiny parts are mostly header, hence the floor.
void PartReader::advance() {
  first_ = end_;
  end_ = std::min(first_ + most_window_rows, manifest_.trials());
  double bytes_per_row = 1;
  for (const Inventory::UsefulBlock& useful : located_.blocks()) {
    if (!meets(useful)) continue;
    bytes_per_row =
        std::max(bytes_per_row, useful.block.bytes / static_cast<double>(useful.block.count));
  }
  const auto rows = static_cast<std::int64_t>(std::max(most_window_bytes / bytes_per_row, 16.0));
  end_ = std::min(end_, first_ + rows);
}

PartReader::Window PartReader::next() {
  advance();
  for (int attempt = 1;; ++attempt) {
    try {
      return read();
    } catch (const Hdf5Error&) {
      if (attempt == most_attempts) throw;
    }
    located_.scan();
  }
}

PartReader::Window PartReader::read() const {
  Window window;
  window.outcomes.resize(end_ - first_);
  std::optional<Part> part;
  std::filesystem::path open;
  for (const Inventory::UsefulBlock& useful : located_.blocks()) {
    if (!meets(useful)) continue;
    if (useful.path != open) part.emplace(open = useful.path, /*verify=*/false);
    gather(*part, useful, window);
  }
  for (std::int64_t row = first_; row < end_; ++row) {
    if (!wanted_.status_of(row).empty()) window.trials.push_back(manifest_.trial_at(row));
  }
  std::erase_if(window.outcomes, [](const Outcome& outcome) { return outcome.status.empty(); });
  if (window.outcomes.size() != window.trials.size())
    throw Hdf5Error("parts were removed or changed meanwhile; run the config again");
  return window;
}

void PartReader::gather(const Part& part, const Inventory::UsefulBlock& useful,
                        Window& window) const {
  std::vector<std::pair<std::size_t, Trial>> places;
  const std::vector<TrialKey> keys = part.keys(useful.block.first, useful.block.count);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    wanted_.finder().for_each_trial(keys[i], [&](const Trial& trial) {
      const std::int64_t row = manifest_.row_of(trial);
      if (row >= first_ && row < end_ && wanted_.is_foreign(row) == useful.is_foreign)
        places.emplace_back(useful.block.first + i, trial);
    });
  }
  if (places.empty()) return;
  const std::size_t first = places.front().first;
  const auto stored = part.outcomes(first, places.back().first + 1 - first, /*whole=*/true);
  // From the part's number of a run to the window's, or to -1 if it is of the wrong version.
  std::map<std::int64_t, std::int64_t> numbers;
  const std::vector<Json>& runs = part.runs();
  for (const auto& [index, trial] : places) {
    const Outcome& offered = stored[index - first];
    const auto [number, is_new] = numbers.try_emplace(offered.run, -1);
    if (is_new && wanted_.is_foreign_run(runs.at(offered.run)) == useful.is_foreign) {
      number->second = std::ssize(window.runs);
      window.runs.push_back(runs[offered.run]);
    }
    const std::int64_t row = manifest_.row_of(trial);
    if (number->second < 0 || offered.status != wanted_.status_of(row) ||
        !serves(offered, manifest_, trial)) {
      continue;
    }
    Outcome& kept = window.outcomes[row - first_];
    if (kept.status.empty() || offered.field_queries > kept.field_queries ||
        offered.saved > kept.saved) {
      kept = offered;
      kept.run = number->second;
    }
  }
}

}  // namespace bubblecover
