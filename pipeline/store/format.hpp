#pragma once

#include <filesystem>

#include "bubblecover/pipeline/store/hdf5.hpp"

namespace bubblecover {

/// The format version of every HDF5 file in an output folder; see docs/results.md. Raise it when
/// parts gain a dataset, since an older program would drop that dataset when it compacts them.
inline constexpr int format_version = 2;

/// Throws InputError unless `file` is ours and this program can read its version.
void check_format(const Group& file, const std::filesystem::path& path);

/// The paths in an output folder.
struct Folder {
  std::filesystem::path root;

  std::filesystem::path results() const { return root / "results.h5"; }
  /// The latest experiment, without its trials.
  std::filesystem::path experiment() const { return root / "experiment.h5"; }
  std::filesystem::path parts() const { return root / "parts"; }
  std::filesystem::path fields() const { return root / "fields"; }
  std::filesystem::path replays() const { return root / "replays"; }
  /// Results that later ones replaced.
  std::filesystem::path previous() const { return root / "previous"; }
};

}  // namespace bubblecover
