#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bubblecover/io/json.hpp"
#include "bubblecover/stages/planner/outcome.hpp"
#include "bubblecover/stages/robot/joint_label.hpp"

namespace bubblecover {

/// A variant of an environment or a planner.
struct Entry {
  std::string name;
  /// The swept values, by key.
  Json swept;
  /// Every option, defaults included.
  Json options;
  /// A digest of all that results depend on. Names are no part of it.
  std::uint64_t id = 0;

  /// The name with the swept values: "ebg (cover.max_queries=300)".
  std::string label() const;
};

/// An environment under one variant of the top-level settings, which its `options` include.
struct EnvironmentEntry : Entry {
  int dimension = 0;
  /// The coordinates of a position, as `Robot::joints` gives them. Empty if they are the map's.
  std::vector<JointLabel> joints;
  /// Laid out as [query][start, goal][dimension].
  std::vector<double> pairs;
  /// One per query; NaN where unknown.
  std::vector<double> optimal_lengths;

  /// From `options`, by `Manifest::complete`.
  std::int64_t repeats = 0;
  std::int64_t seed = 0;
  double robot_radius = 0;
  double clearance_tolerance = 0;
  std::optional<double> time_limit;
  Saved saved = 0;
  std::int64_t examples = 0;
  std::vector<std::uint64_t> query_ids;

  bool has_joints() const { return !joints.empty(); }
  std::int64_t queries() const { return std::ssize(optimal_lengths); }
  std::span<const double> pair(std::int64_t query) const {
    return std::span(pairs).subspan(query * 2 * dimension, std::size_t{2} * dimension);
  }
};

/// A trial, as indices into the manifest.
struct Trial {
  std::size_t environment = 0;
  std::size_t planner = 0;
  std::int64_t query = 0;
  std::int64_t repeat = 0;

  bool is_in_series_of(const Trial& other) const {
    return environment == other.environment && planner == other.planner;
  }
};

/// A trial's identity, which does not depend on its position in a config.
struct TrialKey {
  std::uint64_t environment = 0;
  std::uint64_t planner = 0;
  std::uint64_t query = 0;
  std::int64_t repeat = 0;

  /// 16 hexadecimal digits.
  std::string id() const;
};

std::uint64_t hash_combine(std::uint64_t first, std::uint64_t second);

/// A hash of `pair`: the start's coordinates followed by the goal's.
std::uint64_t query_id(std::span<const double> pair);

/// The list of an experiment's trials. A trial's row in the results is its place in the order
/// environment, planner, query, repeat.
class Manifest {
 public:
  Json config;
  std::vector<EnvironmentEntry> environments;
  std::vector<Entry> planners;

  /// Computes the derived members. Call it once `environments` and `planners` are filled.
  void complete();

  std::int64_t trials() const { return first_rows_.back(); }
  std::int64_t row_of(const Trial& trial) const;
  Trial trial_at(std::int64_t row) const;
  TrialKey key_of(const Trial& trial) const;
  Saved arrays_to_save(const Trial& trial) const;

  /// Whether any planner starts with no map.
  bool explores() const;
  /// The unit of lengths and positions along trajectories.
  std::string_view length_unit() const;

  /// Changes with anything that would change the results file.
  std::string digest() const;

 private:
  std::vector<std::int64_t> first_rows_;
};

/// A list of objects with a name and a unit.
Json joints_as_json(std::span<const JointLabel> joints);

/// A swept value for display: text as it is, anything else as JSON.
std::string as_text(const Json& value);

}  // namespace bubblecover
