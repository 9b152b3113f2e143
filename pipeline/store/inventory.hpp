#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "bubblecover/pipeline/store/part.hpp"
#include "bubblecover/pipeline/store/row_finder.hpp"

namespace bubblecover {

/// Which program versions an experiment accepts stored trials from.
struct VersionRule {
  /// As `build::sources`.
  std::string sources;
  /// What to do with trials from any other version: "refuse", "reuse" or "rerun".
  std::string others = "refuse";
};

/// Whether a stored outcome with these members has all the arrays that the manifest asks for, and
/// was not cut off by a shorter time limit than the present one.
bool is_reusable(Saved saved, double exceeded_limit, const Manifest& manifest, const Trial& trial);

/// Which trials of a manifest the parts in a folder hold, at one byte per trial.
class Inventory {
 public:
  /// A block of a part that holds trials of the manifest, within the manifest's rows `first_row` to
  /// `last_row`.
  struct MatchingBlock {
    std::filesystem::path path;
    PartBlock block;
    /// Whether this entry covers the block's trials from other program versions, or from this one.
    bool is_other_version = false;
    std::int64_t first_row = 0;
    std::int64_t last_row = 0;
  };

  struct DamagedPart {
    std::filesystem::path path;
    std::string reason;
  };

  Inventory(std::filesystem::path folder, const Manifest& manifest, VersionRule rule);

  /// Reads the parts that it has not seen yet, and forgets the blocks of those that have been
  /// compacted since. Throws InputError if the rule refuses a part.
  void scan();

  /// One of `status::all`, or empty if the trial is missing.
  std::string_view status_of(std::int64_t row) const;
  /// Whether only another version of the program has run the trial.
  bool is_other_version(std::int64_t row) const;
  bool is_other_version_run(const Json& run) const {
    return run.value("sources", "") != rule_.sources;
  }
  std::int64_t count(std::string_view status) const;
  std::int64_t missing() const { return count(""); }

  const RowFinder& finder() const { return finder_; }
  /// Sorted by the names of their parts.
  const std::vector<MatchingBlock>& blocks() const { return blocks_; }
  const std::vector<DamagedPart>& damaged() const { return damaged_; }
  /// The number of parts that hold only trials of other maps, options or versions.
  std::size_t unused_parts() const;
  std::size_t longest_message() const { return longest_message_; }

 private:
  /// False if a part was removed before it could be read.
  bool scan_once();
  /// Records a part's trials from this version, or with `other_version` those from others. Returns
  /// whether it has trials from other versions that the rule does not discard.
  bool record_trials(const std::filesystem::path& path, bool other_version);
  void record_trials(const Part& part, MatchingBlock match);

  std::filesystem::path folder_;
  const Manifest& manifest_;
  VersionRule rule_;
  RowFinder finder_;
  std::set<std::filesystem::path> seen_;
  /// Parts whose trials from other versions are still to be recorded.
  std::vector<std::filesystem::path> deferred_parts_;
  /// For each row, 0 if it is missing, else 1 + its index in `status::all`. The top bit marks a
  /// trial from another version.
  std::vector<std::uint8_t> status_codes_;
  std::vector<MatchingBlock> blocks_;
  std::vector<DamagedPart> damaged_;
  std::size_t longest_message_ = 0;
};

}  // namespace bubblecover
