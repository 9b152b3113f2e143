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

/// Which program's rows an experiment accepts.
struct VersionRule {
  /// As `build::sources`.
  std::string sources;
  /// For the rows of any other: "refuse", "reuse" or "rerun".
  std::string others = "refuse";
};

/// Whether a stored outcome holds all that the manifest asks of the trial.
bool is_reusable(const Outcome& outcome, const Manifest& manifest, const Trial& trial);

/// Which trials of a manifest the parts in a folder hold, at one byte per trial.
class Inventory {
 public:
  /// A block of a part that has trials of the manifest, between these two of its rows.
  struct MatchingBlock {
    std::filesystem::path path;
    PartBlock block;
    /// It stands for the block's trials from other versions of the program, or else for the rest.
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
  /// By the names of their parts.
  const std::vector<MatchingBlock>& blocks() const { return blocks_; }
  const std::vector<DamagedPart>& damaged() const { return damaged_; }
  /// How many are of other maps, options or versions.
  std::size_t unused_parts() const;
  std::size_t longest_message() const { return longest_message_; }

 private:
  /// False if a part was removed before it could be read.
  bool scan_once();
  /// Takes the trials of this version, or those of others. Returns whether the part has any of
  /// others.
  bool record_trials(const std::filesystem::path& path, bool other_version);
  void record_trials(const Part& part, MatchingBlock match);

  std::filesystem::path folder_;
  const Manifest& manifest_;
  VersionRule rule_;
  RowFinder finder_;
  std::set<std::filesystem::path> seen_;
  /// Those whose trials of other versions are still to be taken.
  std::vector<std::filesystem::path> deferred_parts_;
  /// 0 for missing, else one more than the place in `status::all`. The top bit marks a foreign one.
  std::vector<std::uint8_t> status_codes_;
  std::vector<MatchingBlock> blocks_;
  std::vector<DamagedPart> damaged_;
  std::size_t longest_message_ = 0;
};

}  // namespace bubblecover
