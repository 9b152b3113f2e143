#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "bubblecover/pipeline/store/row_finder.hpp"
#include "bubblecover/stages/options/log.hpp"

// Compaction joins parts into one, and removes them only once that is on the disk. A kill or a
// second compaction at the same time may thus leave a trial twice, but never lose one. It keeps
// every row, whichever experiment or version it is of, and leaves damaged parts alone.
namespace bubblecover {

/// Gets a line that begins with "warning:". A compaction that fails, as on a full disk, does no
/// harm.
/// Leaves a few parts in the folder, and one more for about each gigabyte. `finder` only gives the
/// order in which a merge will read the rows.
void compact_folder(const std::filesystem::path& parts, const RowFinder& finder, const Log& warn);

/// Keeps the parts that one process writes to a dozen, beside those that are large.
class RunCompactor {
 public:
  RunCompactor(const Manifest& manifest, Log warn) : finder_(manifest), warn_(std::move(warn)) {}

  void add(const std::filesystem::path& part);
  /// Joins the small ones that are left.
  void finish();

 private:
  struct SmallPart {
    std::filesystem::path path;
    std::uintmax_t bytes = 0;
  };

  void track(const std::filesystem::path& part);
  void join_from(std::size_t first);

  RowFinder finder_;
  Log warn_;
  /// Oldest first.
  std::vector<SmallPart> parts_;
};

}  // namespace bubblecover
