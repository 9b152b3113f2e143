#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <string>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover::testing {

/// A temporary folder that is removed when the test ends.
struct ScratchFolder {
  std::filesystem::path path = ::testing::TempDir() + "bubblecover-" + std::to_string(getpid());

  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

/// Four queries on a bundled scene, with `rest` at the top level.
inline Experiment small_experiment(const char* rest) {
  Json config = Json::parse(rest);
  config["environments"] = Json::parse(
      R"([{"name": "e", "ingest": {"path": "clutter.json"}, "queries": {"random": 4}}])");
  const Log silent = [](const std::string& /*line*/) {};
  Experiment experiment = load_experiment(
      read_config(config, "a.json", BUBBLECOVER_SOURCE_DIR "/configs/scenes"), silent);
  fit_fields(experiment, silent);
  return experiment;
}

}  // namespace bubblecover::testing
