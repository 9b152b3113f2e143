#pragma once

#include <string>

#include "bubblecover/pipeline/experiment/manifest.hpp"
#include "bubblecover/pipeline/store/format.hpp"
#include "bubblecover/pipeline/store/inventory.hpp"

namespace bubblecover {

struct Experiment;

/// Everything in a results file except the trials, so that `status` and `merge` need no config or
/// map.
struct ExperimentFile {
  std::string bytes;
  Manifest manifest;
  VersionRule versions;
};

/// The bytes of the file, for an experiment whose fields are fitted.
std::string describe_experiment(const Experiment& experiment, const VersionRule& versions);

/// Throws InputError if no experiment was started in the folder, or its file is damaged.
ExperimentFile read_experiment_file(const Folder& folder);

/// From an experiment's or a results file.
Manifest read_manifest(const Group& file);

}  // namespace bubblecover
