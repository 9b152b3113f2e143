#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "bubblecover/field/field.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/map/read_queries.hpp"
#include "bubblecover/stages/options/options.hpp"
#include "bubblecover/stages/robot/robot.hpp"

namespace bubblecover {

/// No random start and goal were found with the required clearance and distance.
class QuerySamplingError : public InputError {
 public:
  using InputError::InputError;
};

struct QueryList {
  std::vector<ListedQuery> queries;
  /// For pairs drawn on a map: the share of the space in which the robot fits that they come from.
  std::optional<double> share{};
  /// The side of the cells at which the search for doors was given up somewhere, if it was.
  std::optional<double> undecided_cell_size{};
};

/// The start and goal pairs of an environment: drawn, read from a table, or listed in the config.
struct QueriesStage {
  std::optional<int> random;
  double clearance = 0.05;
  double min_distance = 0;
  std::optional<double> cell_size;
  std::filesystem::path path;
  std::optional<int> first;
  std::vector<ListedQuery> pairs;
  std::optional<double> radius;
  bool blocked = false;

  void declare(OptionSet& options);

  /// Drawn pairs depend on the exact field, the radius, the seed and `free_point` only, and asking
  /// for more leaves the first ones as they were. `radius` takes the place of `robot_radius` if it
  /// is set. Throws QuerySamplingError if no pair can be drawn.
  template <int Dim>
  QueryList run(const Map<Dim>& map, const Field<Dim>& exact, double robot_radius,
                std::int64_t seed, const InputLimits& limits,
                std::span<const double> free_point = {}) const;

  /// The same for a jointed robot, on the exact field of its joints.
  QueryList run(const Robot& robot, const Field<any_dimension>& joints, std::int64_t seed,
                const InputLimits& limits) const;
};

}  // namespace bubblecover
