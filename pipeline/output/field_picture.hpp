#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "bubblecover/field/field.hpp"
#include "bubblecover/io/json.hpp"

namespace bubblecover {

/// A field's values on planes, as `bubblecover._picture` draws them: the one plane of a 2D map, or
/// three through a point of a 3D map, by default a point far from obstacles.
template <int Dim>
Json sample_planes(const Field<Dim>& field, const std::optional<Point<Dim>>& through);

}  // namespace bubblecover
