#pragma once

#include "bubblecover/stages/fit/fitter.hpp"

namespace bubblecover {

/// A field that reads `margin` less than `field`, or `field` itself for a margin of 0.
template <int Dim>
FieldPointer<Dim> with_margin(FieldPointer<Dim> field, double margin);

}  // namespace bubblecover
