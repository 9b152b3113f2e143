#include "bubblecover/trajectory/detail/least_squares.hpp"

#include <algorithm>

#include "bubblecover/trajectory/detail/givens_rotation.hpp"

namespace bubblecover::detail {

LeastSquares::LeastSquares(const Program& program)
    : dimension_(program.dimension), value_(program.dimension) {
  for (const Terms* terms : {&program.balls, &program.costs}) {
    for (const auto& stencil : terms->stencils) width_ = std::max(width_, stencil.points);
  }
  factor_.resize(program.points() * (width_ + dimension_));
  row_.resize(width_);
}

void LeastSquares::add(const Terms& terms, int term, const double* value, double weight) {
  const auto weights = terms.weights(term);
  const int first = terms.stencils[term].first_point;
  end_ = std::max(end_, first + terms.stencils[term].points);
  const int span = weights.empty() ? 0 : end_ - first;
  std::fill(std::ranges::copy(weights, row_.begin()).out, row_.end(), 0.0);
  std::copy_n(value, dimension_, value_.begin());
  for (int k = 0; k < span && weight > 0; ++k) {
    if (!GivensRotation::needed(weight, row_[k])) continue;
    double* own = &factor_[(first + k) * (width_ + dimension_)];
    const GivensRotation rotate(own[0], weight, row_[k]);
    for (int j = k + 1; j < span; ++j) rotate(own[j - k], row_[j]);
    for (int i = 0; i < dimension_; ++i) rotate(own[width_ + i], value_[i]);
  }
  minimum_ += weight * dot(value_.data(), value_.data(), dimension_);
}

}  // namespace bubblecover::detail
