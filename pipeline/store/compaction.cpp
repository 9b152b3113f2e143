#include "bubblecover/pipeline/store/compaction.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/pipeline/store/part.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"
#include "bubblecover/pipeline/store/sort_by_row.hpp"

namespace bubblecover {
namespace {

using Paths = std::vector<std::filesystem::path>;

constexpr std::size_t max_parts_per_run = 12;
constexpr std::size_t max_small_parts_after_merge = 4;
constexpr std::size_t max_medium_parts_after_merge = 64;
// Copying costs about as much as a trivial trial, so parts from this size on are joined only by a
// merge, and only if there are many. Most rows of a fast run are then copied once.
constexpr std::uintmax_t medium_part_bytes = 8U << 20U;
// Parts from this size on are left alone, since joining needs disk space for a second copy.
constexpr std::uintmax_t large_part_bytes = 512U << 20U;

// 0 if the file is gone.
std::uintmax_t size_on_disk(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t bytes = file_size(path, error);
  return error ? 0 : bytes;
}

// Each group makes a large part, but for the last.
std::vector<Paths> group_by_size(const Paths& parts) {
  std::vector<Paths> groups(1);
  std::uintmax_t bytes = 0;
  for (const std::filesystem::path& path : parts) {
    if (bytes >= 2 * large_part_bytes) {
      groups.emplace_back();
      bytes = 0;
    }
    groups.back().push_back(path);
    bytes += size_on_disk(path);
  }
  return groups;
}

// Gathers rows into blocks, each in the order of the results.
class BlockWriter {
 public:
  BlockWriter(const std::filesystem::path& folder, PartHeader header, const RowFinder& finder)
      : builder_(folder, std::move(header)), finder_(finder) {
    outcomes_.reserve(part_block_bytes / sizeof(Outcome) + 1);
  }

  void add(const TrialKey& key, Outcome&& outcome) {
    if (bytes_ >= part_block_bytes) {
      sort();
      builder_.add(keys_, outcomes_);
      keys_.clear();
      outcomes_.clear();
      bytes_ = 0;
    }
    bytes_ += bytes_of(outcome);
    keys_.push_back(key);
    outcomes_.push_back(std::move(outcome));
  }

  std::filesystem::path finish(const Texts& replaced) {
    sort();
    return builder_.finish(keys_, outcomes_, replaced);
  }

 private:
  void sort() {
    Integers rows;
    for (const TrialKey& key : keys_) rows.push_back(finder_.first_row(key));
    sort_by_row(rows, keys_, outcomes_);
  }

  PartBuilder builder_;
  const RowFinder& finder_;
  std::vector<TrialKey> keys_;
  std::vector<Outcome> outcomes_;
  std::size_t bytes_ = 0;
};

class Compaction {
 public:
  /// Checks the parts, and works out the header of the one that will replace them.
  explicit Compaction(const Paths& parts) {
    for (const std::filesystem::path& path : parts) {
      try {
        include(Part(path, /*verify=*/true));
      } catch (const Hdf5Error&) {
        // The part is gone or damaged. Inventory reports the damage.
        continue;
      }
      valid_parts_.push_back(path);
    }
    header_.runs = runs_.all();
  }

  /// Returns the joined part, or an empty path if another process has compacted them all first.
  std::filesystem::path run(const RowFinder& finder) {
    if (valid_parts_.size() < 2) return valid_parts_.empty() ? "" : valid_parts_[0];
    BlockWriter writer(valid_parts_[0].parent_path(), header_, finder);
    const auto is_replaced = [&](const auto& path) { return replaced_.contains(path.filename()); };
    for (const std::filesystem::path& path : valid_parts_) {
      if (!is_replaced(path)) copy(path, writer);
    }
    std::erase_if(valid_parts_,
                  [&](const auto& path) { return !copied_.contains(path.filename()); });
    if (valid_parts_.empty()) return {};
    Texts names;
    for (const std::filesystem::path& path : valid_parts_) names.push_back(path.filename());
    std::filesystem::path joined = writer.finish(names);
    for (const std::filesystem::path& path : valid_parts_) remove(path);
    return joined;
  }

 private:
  void include(const Part& part) {
    const PartHeader header = part.header();
    for (const Json& run : header.runs) runs_.number_of(run);
    for (const std::string& name : part.replaced()) replaced_.insert(name);
    header_.arrays.insert(header.arrays.begin(), header.arrays.end());
    header_.explores = header_.explores || header.explores;
    header_.message_width = std::max(header_.message_width, header.message_width);
  }

  void copy(const std::filesystem::path& path, BlockWriter& writer) try {
    const Part part(path, /*verify=*/false);
    Integers numbers;
    for (const Json& run : part.runs()) numbers.push_back(runs_.number_of(run));
    for (const PartBlock& block : part.blocks()) {
      const std::vector<TrialKey> keys = part.keys(block.first, block.count);
      std::vector<Outcome> outcomes = part.outcomes(block.first, block.count);
      for (std::size_t i = 0; i < keys.size(); ++i) {
        outcomes[i].run = numbers.at(outcomes[i].run);
        writer.add(keys[i], std::move(outcomes[i]));
      }
    }
    copied_.insert(path.filename());
    for (const std::string& name : part.replaced()) copied_.insert(name);
  } catch (const PartRemoved&) {
    // Another process has compacted it meanwhile.
    return;
  }

  Paths valid_parts_;
  PartHeader header_;
  RunList runs_;
  /// Parts that were already copied into one of `valid_parts_`. They still exist if that compaction
  /// was killed before it removed them.
  std::set<std::string> replaced_;
  /// Parts whose rows the new one has.
  std::set<std::string> copied_;
};

// Empty if it failed.
std::filesystem::path join_parts(const Paths& parts, const RowFinder& finder, const Log& warn) {
  try {
    return Compaction(parts).run(finder);
  } catch (const std::runtime_error& error) {
    warn(fmt::format("warning: the parts are not compacted, but no trial is lost: {}",
                     error.what()));
    return {};
  }
}

}  // namespace

void compact_folder(const std::filesystem::path& parts, const RowFinder& finder, const Log& warn) {
  Paths chosen;
  Paths medium;
  for (const std::filesystem::path& path : list_parts(parts)) {
    const std::uintmax_t size = size_on_disk(path);
    if (size < large_part_bytes) (size < medium_part_bytes ? chosen : medium).push_back(path);
  }
  if (medium.size() > max_medium_parts_after_merge)
    chosen.insert(chosen.end(), medium.begin(), medium.end());
  if (chosen.size() <= max_small_parts_after_merge) return;
  for (const Paths& group : group_by_size(chosen)) join_parts(group, finder, warn);
}

void RunCompactor::add(const std::filesystem::path& part) {
  track(part);
  if (parts_.size() < max_parts_per_run) return;
  // Size-tiered compaction: a part is copied again only once the newer parts together are as large,
  // so each row is copied a logarithmic number of times.
  std::size_t first = parts_.size() - 2;
  std::uintmax_t later = 0;
  for (std::size_t i = parts_.size(); i-- > 0; later += parts_[i].bytes) {
    if (parts_[i].bytes <= later) first = std::min(first, i);
  }
  join_from(first);
}

void RunCompactor::finish() {
  if (parts_.size() > 1) join_from(0);
}

void RunCompactor::track(const std::filesystem::path& part) {
  const std::uintmax_t bytes = size_on_disk(part);
  if (bytes > 0 && bytes < medium_part_bytes) parts_.push_back({part, bytes});
}

void RunCompactor::join_from(std::size_t first) {
  Paths paths;
  for (std::size_t i = first; i < parts_.size(); ++i) paths.push_back(parts_[i].path);
  parts_.resize(first);
  track(join_parts(paths, finder_, warn_));
}

}  // namespace bubblecover
