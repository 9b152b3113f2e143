#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "bubblecover/field/field.hpp"

namespace bubblecover {

/// Allows the points where `value` is above 0. It states that no two values differ by more than
/// `constant` times the distance between their points. `value` must be safe across threads.
template <int Dim>
struct LipschitzConstraint {
  /// For messages.
  std::string name;
  std::function<double(const Point<Dim>&)> value;
  double constant = 1;
};

template <int Dim>
struct LipschitzField {
  /// The minimum of each constraint's value divided by its constant, and of the distance to the
  /// bounds: the radius of a ball in which all constraints hold. A value of NaN counts as a
  /// violation. Plan on it with a robot radius of 0.
  std::shared_ptr<const Field<Dim>> field;
  /// One for each constraint whose constant a pair of samples proves too small. The lack of a
  /// warning does not prove a constant right.
  std::vector<std::string> warnings;
};

/// Checks each constant at `samples` seeded points of the bounds, for about `dimension` + 5 values
/// each. Throws InputError for empty bounds, or a constant that is not finite and above 0.
template <int Dim>
LipschitzField<Dim> make_lipschitz_field(const Box<Dim>& bounds,
                                         std::vector<LipschitzConstraint<Dim>> constraints,
                                         int samples = 1000);

}  // namespace bubblecover
