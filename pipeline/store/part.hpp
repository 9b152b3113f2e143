#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/pipeline/store/outcome_columns.hpp"

// A part is an immutable file of finished trials, named by its checksum. It identifies trials by
// their keys only, so any config that has those trials can reuse it.
namespace bubblecover {

/// Parts are written and read in blocks of rows, which take about this much memory.
inline constexpr std::size_t part_block_bytes = std::size_t{4} << 20U;

struct PartBlock {
  std::size_t first = 0;
  std::size_t count = 0;
  double bytes = 0;
};

/// What must be known of a part before its first block is written.
struct PartHeader {
  /// The provenance of each run, in the order that `Outcome::run` refers to.
  std::vector<Json> runs;
  std::set<Arrays> arrays;
  bool explores = false;
  std::size_t message_width = 0;
};

/// Writes a part block by block. Failures throw std::runtime_error.
class PartBuilder {
 public:
  PartBuilder(std::filesystem::path folder, PartHeader header);

  void add(std::span<const TrialKey> keys, std::span<const Outcome> outcomes);
  /// Adds the last block, and returns the part's path once it is on the disk. `replaced` names
  /// the parts whose rows it has.
  std::filesystem::path finish(std::span<const TrialKey> keys, std::span<const Outcome> outcomes,
                               const Texts& replaced = {});

 private:
  Group new_file() const;
  void write_block(const Group& file, std::span<const TrialKey> keys,
                   std::span<const Outcome> outcomes, Storage storage) const;

  std::filesystem::path folder_;
  PartHeader header_;
  /// Only for a part of several blocks. Any other is made in memory.
  std::optional<AtomicFile> temporary_;
  std::optional<Group> file_;
};

/// Saves the trials of one run in `folder` as a part of one block.
std::filesystem::path write_part(const std::filesystem::path& folder,
                                 std::span<const TrialKey> keys, std::span<const Outcome> outcomes,
                                 const Json& provenance);

/// The parts in a folder, if it exists. Others may be compacting them meanwhile.
std::set<std::filesystem::path> list_parts(const std::filesystem::path& folder);

/// The file is gone, most likely because another process has compacted it.
class PartRemoved : public Hdf5Error {
 public:
  PartRemoved() : Hdf5Error("it has been removed") {}
};

/// The members of an Outcome that an inventory needs.
struct OutcomeSummary {
  std::string status;
  std::string message;
  std::int64_t run = 0;
  Saved saved = 0;
  double exceeded_limit = not_measured;
};

class Part {
 public:
  /// With `verify`, throws Hdf5Error if the bytes no longer match the name, or PartRemoved.
  Part(const std::filesystem::path& path, bool verify);

  const std::vector<Json>& runs() const { return runs_; }
  PartHeader header() const;
  /// The names of the parts that were compacted into this one.
  Texts replaced() const;
  std::vector<PartBlock> blocks() const;

  std::vector<TrialKey> keys(std::size_t first, std::size_t count) const;
  std::vector<Outcome> outcomes(std::size_t first, std::size_t count) const;
  /// Far cheaper than `outcomes`.
  std::vector<OutcomeSummary> summaries(std::size_t first, std::size_t count) const;

 private:
  Group file_;
  std::vector<Json> runs_;
};

}  // namespace bubblecover
