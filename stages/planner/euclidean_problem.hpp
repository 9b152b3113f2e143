#pragma once

#include "bubblecover/geometry/query.hpp"
#include "bubblecover/stages/fit/fitter.hpp"

namespace bubblecover {

/// A problem for a planner that knows only a field, its bounds and straight lines.
template <int Dim>
struct EuclideanProblem {
  FieldPointer<Dim> field;
  Query<Dim> query;
};

template <int Dim>
EuclideanProblem<Dim> as_euclidean(const FieldPointer<Dim>& field, const Query<Dim>& query) {
  return {field, query};
}

/// Where a robot has continuous joints, the goal is moved by whole turns to be nearest to the
/// start, and the bounds span the one turn centred between them. The short way round is then open.
EuclideanProblem<any_dimension> as_euclidean(const FieldPointer<any_dimension>& field,
                                             const Query<any_dimension>& query);

}  // namespace bubblecover
