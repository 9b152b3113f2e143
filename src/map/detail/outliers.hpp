#pragma once

#include <optional>

#include "bubblecover/map/map.hpp"

namespace bubblecover::detail {

/// The bounding box of a map's shapes without the outliers. Empty unless the outliers make the map
/// more than three times as wide.
template <int Dim>
std::optional<Box<Dim>> box_without_outliers(const Map<Dim>& map);

}  // namespace bubblecover::detail
