#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "bubblecover/pipeline/store/row_finder.hpp"
#include "bubblecover/stages/options/log.hpp"

// Compaction joins parts into one, and removes them only once that one is on disk. A kill or a
// concurrent compaction may therefore duplicate a trial, but never lose one. It keeps the rows of
// every experiment and version, and leaves damaged parts alone. A failure, as on a full disk, loses
// nothing and is reported to `warn`.
namespace bubblecover {

/// Leaves at most 4 parts below 8 MB in the folder, 64 larger ones, and one more for about each
/// gigabyte. `finder` only gives the order in which a merge will read the rows.
void compact_folder(const std::filesystem::path& parts, const RowFinder& finder, const Log& warn);

/// Compacts the parts of one process as it writes them, so that at most 12 small ones exist.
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
