#pragma once

#include <vector>

#include "bubblecover/trajectory/detail/quasi_newton.hpp"
#include "bubblecover/trajectory/detail/request.hpp"
#include "bubblecover/trajectory/detail/spline.hpp"

namespace bubblecover::detail {

/// The optimal cost in a corridor as a function of the durations. Limits are replaced by penalties,
/// so it is finite and smooth for all durations that max_end_duration() allows.
class OptimalCost {
 public:
  OptimalCost(Corridor corridor, const Request& request);

  /// The cost of a control point that exceeds a limit by its inner radius, as twice the top speed
  /// does.
  double penalty = 0;

  /// The gradient is with respect to the logarithms of the durations.
  ValueAndGradient at(const std::vector<double>& durations);

  /// The curve that attains the optimal cost.
  Trajectory curve_at(const std::vector<double>& durations);

  /// The spline's free points for the latest durations.
  const std::vector<double>& points() const { return points_; }

 private:
  Spline spline_for(const std::vector<double>& durations);

  Corridor corridor_;
  const Request& request_;
  Limits limits_;
  std::vector<double> points_;
};

}  // namespace bubblecover::detail
