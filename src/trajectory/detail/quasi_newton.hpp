#pragma once

#include <functional>
#include <vector>

namespace bubblecover::detail {

struct ValueAndGradient {
  double value;
  std::vector<double> gradient;
};

struct LbfgsOptions {
  std::vector<double> lower{};
  std::vector<double> upper{};
  /// The search stops when a few steps together lower the value by less than this.
  double min_decrease;
  int max_evaluations;
};

/// Minimises `function` within the bounds by projected L-BFGS, starting at `x` and updating it.
/// Step sizes assume that the unknowns are logarithms. The value never rises; one that is not
/// finite makes the line search backtrack.
void minimize_lbfgs(const std::function<ValueAndGradient(const std::vector<double>&)>& function,
                    const LbfgsOptions& search, std::vector<double>& x);

}  // namespace bubblecover::detail
