#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// The minimum, over all moves of a program's points, of a weighted sum of its terms' squares.
/// Givens rotations keep it accurate however much the weights differ.
class LeastSquares {
 public:
  explicit LeastSquares(const Program& program);

  /// Adds weight * |term|^2 for a term that is now at `value`, in the order of for_each_term().
  void add(const Terms& terms, int term, const double* value, double weight);

  double minimum() const { return minimum_; }

 private:
  int dimension_;
  int width_ = 0;
  /// One past the last point that any term so far depends on.
  int end_ = 0;
  /// For each point: its pivot, the rest of its row of a unit triangular factor, and a value.
  std::vector<double> factor_;
  std::vector<double> row_;
  std::vector<double> value_;
  double minimum_ = 0;
};

}  // namespace bubblecover::detail
