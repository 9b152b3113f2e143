#pragma once

#include <memory>

#include "bubblecover/field/field.hpp"
#include "bubblecover/map/map.hpp"

namespace bubblecover {

/// The true distance to a map's surfaces, its bounds and the edge of its free space, in double
/// precision; 0 where the map is not free. The field keeps no reference to the map. Its index is
/// complete on return, and for a large map is built on several threads.
template <int Dim>
std::shared_ptr<const Field<Dim>> make_exact_field(const Map<Dim>& map);

}  // namespace bubblecover
