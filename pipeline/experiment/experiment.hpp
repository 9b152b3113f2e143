#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bubblecover/metrics/field_error.hpp"
#include "bubblecover/metrics/reachable_area.hpp"
#include "bubblecover/pipeline/config/config.hpp"
#include "bubblecover/pipeline/experiment/manifest.hpp"

namespace bubblecover {

template <int Dim>
struct Fields {
  /// Null for a field that comes with no map. The clearance is then not measured.
  FieldPointer<Dim> exact;
  /// What the planners see. Null until `fit_fields`.
  FieldPointer<Dim> fitted;
  /// Only if the reachable area is wanted.
  std::shared_ptr<const FreeSample<Dim>> free_sample;
};

using AnyFields = std::variant<Fields<2>, Fields<3>>;

AnyFields exact_fields(const AnyMap& any);

struct LoadedMap {
  std::filesystem::path path;
  IngestedMap ingested;
  AnyFields fields;

  int dimension() const { return std::holds_alternative<Fields<2>>(fields) ? 2 : 3; }
};

/// An arm in a 2D map.
struct JointSpace {
  PlanarArm arm;
  /// The map's exact field.
  FieldPointer<2> workspace;
  /// Of the joint angles. They allow for the links' radius already.
  Fields<any_dimension> fields;
};

/// What the trials of one entry of the manifest share.
struct Environment {
  std::size_t settings = 0;
  std::size_t config = 0;
  std::size_t map = 0;
  AnyFields fields;
  FieldError field_error;
  /// If the robot is an arm, the planners see this in place of `fields`.
  std::optional<JointSpace> joint_space;
};

/// A config with its maps read and its queries known. Immutable while trials run.
struct Experiment {
  Config config;
  Manifest manifest;
  /// Each distinct map once.
  std::vector<LoadedMap> maps;
  /// In the order of the manifest.
  std::vector<Environment> environments;
  /// Of the maps, each with its path, and of what they cannot promise to the robots.
  std::vector<std::string> warnings;
};

/// Receives one line about slow work, or a warning.
using Log = std::function<void(const std::string&)>;

/// The stage ingest, with the map's exact field.
LoadedMap load_map(const IngestStage& ingest, const InputLimits& limits, const Log& log);

/// The stage queries, for a robot that moves in the map itself.
std::vector<ListedQuery> list_map_queries(const QueriesStage& stage, const IngestStage& ingest,
                                          const Settings& settings, const LoadedMap& map);

/// The stages ingest and queries. Throws InputError, naming the config's file and key. `maps` are
/// the config's first, if the caller has read them already.
Experiment load_experiment(Config config, const Log& log, std::vector<LoadedMap> maps = {});

/// Where fields that were slow to fit are kept, by a key that stands for all that they depend on.
struct FieldCache {
  /// Empty if it has no such field.
  std::function<std::string(const std::string& key)> load;
  std::function<void(const std::string& key, std::string bytes)> store;
};

/// The stage fit, once for each distinct field. Throws InputError like `load_experiment`.
void fit_fields(Experiment& experiment, const Log& log, const FieldCache& cache = {});

}  // namespace bubblecover
