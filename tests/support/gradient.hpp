#pragma once

#include <gtest/gtest.h>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::test {

/// The fraction of free points at which the field's gradient is within `tolerance` of the central
/// differences of `truth`. The two may differ where two obstacles are equally near.
template <int Dim, class Distance>
double share_of_true_gradients(const Field<Dim>& field, Distance truth, double tolerance) {
  constexpr double step = 1e-6;
  Random random(1);
  double free = 0;
  double right = 0;
  for (int i = 0; i < 200; ++i) {
    const Point<Dim> point = random.point_in(field.bounds());
    Point<Dim> gradient;
    const double value = field.distance_and_gradient(point, gradient);
    EXPECT_EQ(value, field.distance(point));
    if (value <= 0) continue;
    for (int axis = 0; axis < Dim; ++axis) {
      Point<Dim> offset;
      offset[axis] = step;
      gradient[axis] -= (truth(point + offset) - truth(point - offset)) / (2 * step);
    }
    ++free;
    right += norm(gradient) <= tolerance ? 1 : 0;
  }
  return right / free;
}

}  // namespace bubblecover::test
