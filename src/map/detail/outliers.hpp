#pragma once

#include <optional>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// The box around the bulk of a map's shapes, if a few strays far from it make the whole more than
/// three times as wide.
template <int Dim>
std::optional<Box<Dim>> box_without_outliers(const Map<Dim>& map);

}  // namespace bubblecover::detail
