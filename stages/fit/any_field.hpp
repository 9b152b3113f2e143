#pragma once

#include <variant>

#include "bubblecover/stages/fit/fitter.hpp"

namespace bubblecover {

/// A field of a map.
using MapField = std::variant<FieldPointer<2>, FieldPointer<3>>;

/// A field of the space that a robot moves in: the map's, or that of its joint angles.
using AnyField = std::variant<FieldPointer<2>, FieldPointer<3>, FieldPointer<any_dimension>>;

inline int dimension_of(const AnyField& any) {
  return std::visit([](const auto& field) { return field->bounds().dimension(); }, any);
}

}  // namespace bubblecover
