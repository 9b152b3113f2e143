#pragma once

#include <ompl/base/SpaceInformation.h>

#include <utility>
#include <vector>

#include "bubblecover/baseline/detail/edge_cache.hpp"
#include "bubblecover/baseline/detail/problem.hpp"

namespace bubblecover::detail {

/// Checks the states and edges of a space from `make_space`. The size of a batch changes how many
/// points of a blocked edge are evaluated, but never the verdict on an edge.
class ValidityChecker final : public ompl::base::StateValidityChecker,
                              public ompl::base::MotionValidator {
 public:
  ValidityChecker(ompl::base::SpaceInformation* space, CollisionCheck check);

  bool isValid(const ompl::base::State* state) const override;
  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to) const override;
  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to,
                   std::pair<ompl::base::State*, double>& last_valid) const override;

 private:
  bool is_free_between(Position a, Position b) const;
  /// The same together with the ends. `a` and `b` are their positions, in either order.
  bool is_free_in_batches(const ompl::base::State* from, const ompl::base::State* to, Position a,
                          Position b) const;

  CollisionCheck check_;
  mutable std::vector<double> point_;
  /// As [position][dimension].
  mutable std::vector<double> batch_;
  mutable EdgeCache edges_;
};

}  // namespace bubblecover::detail
