#include "bubblecover/pipeline/store/part_reader.hpp"

#include <algorithm>
#include <map>

namespace bubblecover {
namespace {

constexpr std::int64_t max_window_rows = 16'384;
constexpr double max_window_bytes = 32e6;
// With many tasks running, several reads in a row may each be interrupted by a compaction.
constexpr int max_read_attempts = 50;

}  // namespace

PartReader::PartReader(const Manifest& manifest, const Inventory& inventory)
    : manifest_(manifest), requested_(inventory), latest_(inventory) {}

bool PartReader::overlaps_window(const Inventory::MatchingBlock& match) const {
  return match.first_row < end_ && match.last_row >= first_;
}

// Saved covers can make rows large, so the window is limited in bytes too. It has a minimum of 16
// rows, since the header of a tiny part inflates the estimate per row.
void PartReader::advance() {
  first_ = end_;
  end_ = std::min(first_ + max_window_rows, manifest_.trials());
  double bytes_per_row = 1;
  for (const Inventory::MatchingBlock& match : latest_.blocks()) {
    if (!overlaps_window(match)) continue;
    bytes_per_row =
        std::max(bytes_per_row, match.block.bytes / static_cast<double>(match.block.count));
  }
  const auto rows = static_cast<std::int64_t>(std::max(max_window_bytes / bytes_per_row, 16.0));
  end_ = std::min(end_, first_ + rows);
}

PartReader::Window PartReader::next() {
  advance();
  for (int attempt = 1;; ++attempt) {
    try {
      return read();
    } catch (const Hdf5Error&) {
      if (attempt == max_read_attempts) throw;
    }
    latest_.scan();
  }
}

PartReader::Window PartReader::read() const {
  Window window;
  window.outcomes.resize(end_ - first_);
  std::optional<Part> part;
  std::filesystem::path open;
  for (const Inventory::MatchingBlock& match : latest_.blocks()) {
    if (!overlaps_window(match)) continue;
    if (match.path != open) part.emplace(open = match.path, /*verify=*/false);
    gather(*part, match, window);
  }
  for (std::int64_t row = first_; row < end_; ++row) {
    if (!requested_.status_of(row).empty()) window.trials.push_back(manifest_.trial_at(row));
  }
  std::erase_if(window.outcomes, [](const Outcome& outcome) { return outcome.status.empty(); });
  if (window.outcomes.size() != window.trials.size())
    throw Hdf5Error("parts were removed or changed meanwhile; run the config again");
  return window;
}

void PartReader::gather(const Part& part, const Inventory::MatchingBlock& match,
                        Window& window) const {
  std::vector<std::pair<std::size_t, Trial>> selected;
  const std::vector<TrialKey> keys = part.keys(match.block.first, match.block.count);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    requested_.finder().for_each_trial(keys[i], [&](const Trial& trial) {
      const std::int64_t row = manifest_.row_of(trial);
      if (row >= first_ && row < end_ && requested_.is_other_version(row) == match.is_other_version)
        selected.emplace_back(match.block.first + i, trial);
    });
  }
  if (selected.empty()) return;
  const std::size_t first = selected.front().first;
  std::vector<Outcome> stored = part.outcomes(first, selected.back().first + 1 - first);
  // Maps a run's index in the part to its index in the window, or to -1 if its version is not
  // wanted.
  std::map<std::int64_t, std::int64_t> numbers;
  const std::vector<Json>& runs = part.runs();
  for (std::size_t i = 0; i < selected.size(); ++i) {
    const auto& [index, trial] = selected[i];
    Outcome& candidate = stored[index - first];
    const auto [number, is_new] = numbers.try_emplace(candidate.run, -1);
    if (is_new &&
        requested_.is_other_version_run(runs.at(candidate.run)) == match.is_other_version) {
      number->second = std::ssize(window.runs);
      window.runs.push_back(runs[candidate.run]);
    }
    const std::int64_t row = manifest_.row_of(trial);
    if (number->second < 0 || candidate.status != requested_.status_of(row) ||
        !is_reusable(candidate.saved, candidate.exceeded_limit, manifest_, trial)) {
      continue;
    }
    Outcome& kept = window.outcomes[row - first_];
    if (kept.status.empty() || candidate.field_queries > kept.field_queries ||
        candidate.saved > kept.saved) {
      const bool serves_next_row = i + 1 < selected.size() && selected[i + 1].first == index;
      if (serves_next_row)
        kept = candidate;
      else
        kept = std::move(candidate);
      kept.run = number->second;
    }
  }
}

}  // namespace bubblecover
