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
  // These three add points to the batch, and return false once a full batch has a collision.
  bool add_end(const ompl::base::State* end) const;
  bool add_points_between(Position a, Position b) const;
  bool add_point(Position a, Position b, double share) const;

  /// Whether the points of the batch are free. Empties it.
  bool check_batch() const;

  CollisionCheck check_;
  /// The first `batch_size_` positions of this wait to be checked.
  mutable std::vector<double> batch_;
  mutable int batch_size_ = 0;
  mutable EdgeCache edges_;
};

}  // namespace bubblecover::detail
