#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/options/geometry_options.hpp"

namespace bubblecover {

struct IngestedMap {
  MapFile file;
  /// Of the file's bytes, in hexadecimal.
  std::string sha256;
  /// The same for each of `file.companions`.
  std::vector<std::string> companion_sha256;

  /// The checksums of the file and its companions, concatenated.
  std::string contents() const;
};

/// File to map.
struct IngestStage {
  std::filesystem::path path;
  ReadOptions read;
  TransformOptions transform;

  void declare(OptionSet& options);
  IngestedMap run(const InputLimits& limits) const;
  /// The same for a file that is in memory.
  IngestedMap parse(std::string bytes, const InputLimits& limits) const;
};

}  // namespace bubblecover
