#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bubblecover/metrics/field_error.hpp"
#include "bubblecover/pipeline/config/config.hpp"
#include "bubblecover/pipeline/experiment/manifest.hpp"

namespace bubblecover {

MapField exact_field_of(const AnyMap& any);

struct LoadedMap {
  std::filesystem::path path;
  IngestedMap ingested;
  MapField exact;

  int dimension() const { return std::holds_alternative<FieldPointer<2>>(exact) ? 2 : 3; }
};

/// What the trials of one entry of the manifest share.
struct Environment {
  std::size_t settings = 0;
  std::size_t config = 0;
  std::size_t map = 0;
  std::shared_ptr<const Robot> robot;
  /// The rest is set by `fit_fields`.
  MapField fitted{};
  FieldError field_error{};
  /// What the planners see: the robot's space in the fitted field.
  AnyField space{};
  AnyFreeSample free_sample{};
};

/// A config with its maps read and its queries known. Immutable while trials run.
struct Experiment {
  Config config;
  Manifest manifest;
  /// Each distinct map once.
  std::vector<LoadedMap> maps;
  /// In the order of the manifest.
  std::vector<Environment> environments;
  /// Warnings about the maps, the robots and the pairs.
  std::vector<std::string> warnings;
};

/// Whether the map is a MoveIt scene whose bounds are only a guess, which a robot may replace.
bool lacks_walls(const MapFile& file, const ReadOptions& read);

/// Runs the ingest stage, and builds the map's exact field.
LoadedMap load_map(const IngestStage& ingest, const InputLimits& limits, const Log& log);

/// Runs the queries stage for a robot that moves in the map itself, not in joint space.
QueryList list_map_queries(const QueriesStage& stage, const IngestStage& ingest,
                           const Settings& settings, const LoadedMap& map);

/// Runs the ingest and queries stages. Throws InputError, naming the config's file and key. If the
/// caller has already read the config's first maps, it passes them as `maps`.
Experiment load_experiment(Config config, const Log& log, std::vector<LoadedMap> maps = {});

/// A cache of fields that were slow to fit. The key covers everything that a field depends on.
struct FieldCache {
  /// Empty if it has no such field.
  std::function<std::string(const std::string& key)> load;
  std::function<void(const std::string& key, std::string bytes)> store;
};

/// Runs the fit stage once for each distinct field. Throws InputError like `load_experiment`.
void fit_fields(Experiment& experiment, const Log& log, const FieldCache& cache = {});

}  // namespace bubblecover
