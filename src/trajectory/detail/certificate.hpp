#pragma once

#include <algorithm>
#include <vector>

#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// A Lagrange multiplier for each term of a program, as [term][dimension]. At the optimum, that of
/// a cost term is its gradient, that of a ball points outwards, and their weighted sum at each
/// point (the dual residual) is zero. The bound on a sum of squares needs only `balls`.
struct Multipliers {
  std::vector<double> balls;
  std::vector<double> costs;
};

struct Certificate {
  double cost = 0;
  double lower_bound = 0;
};

/// The best that a solver has found. The points are feasible even if it has not converged.
struct ProgramSolution {
  std::vector<double> points;
  double cost = 0;
  double lower_bound = 0;
  bool converged = false;
  int iterations = 0;

  /// Keeps the cheaper points and the higher bound.
  void improve(const std::vector<double>& candidate, const Certificate& certificate,
               double tolerance) {
    if (certificate.cost < cost) {
      cost = certificate.cost;
      points = candidate;
    }
    lower_bound = std::min(cost, std::max(lower_bound, certificate.lower_bound));
    converged = cost - lower_bound <= tolerance * cost;
  }
};

/// Whether the cost is zero up to rounding. The relative gap cannot detect such an optimum.
bool cost_is_zero(const Program& program, const std::vector<double>& points);

/// The cost at `points`, and a lower bound on the optimum by weak duality. The bound is valid for
/// any points and multipliers, because it accounts for the dual residual and for rounding.
template <int Dim>
Certificate certify(const Program& program, const std::vector<double>& points,
                    const Multipliers& multipliers);

}  // namespace bubblecover::detail
