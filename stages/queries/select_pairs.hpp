#pragma once

#include <functional>
#include <vector>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/stages/queries/queries.hpp"

namespace bubblecover {

/// Where the pairs come from, and where their straight lines are checked.
template <int Dim>
struct PairSource {
  /// A position is free where the field is above `margin`.
  const Field<Dim>& field;
  double margin;
  /// The next `count` pairs of the stream, or fewer if it finds no more.
  std::function<std::vector<Query<Dim>>(Random&, std::size_t count)> draw;
  /// The search ends after this many pairs in a row that are too short or not blocked.
  std::size_t max_rejections;
  /// What a start or a goal must have, for the error message.
  std::string requirement;
};

/// The first `stage.random` pairs of the source that meet `min_distance` and `blocked`. Throws
/// QuerySamplingError if there are too few, or a plain InputError if `blocked` is the cause.
template <int Dim>
std::vector<ListedQuery> select_random_pairs(const QueriesStage& stage, std::int64_t seed,
                                             const PairSource<Dim>& source);

/// Applies `blocked` and then `first`. Throws InputError if no pair is left.
template <int Dim>
std::vector<ListedQuery> select_listed_pairs(const QueriesStage& stage,
                                             std::vector<ListedQuery> listed,
                                             const Field<Dim>& field, double margin);

}  // namespace bubblecover
