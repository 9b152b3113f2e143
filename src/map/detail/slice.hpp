#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/read_options.hpp"

namespace bubblecover::detail {

/// Projects everything that overlaps the band onto the xy plane. A shape whose top is exactly at
/// `band.low` is left out. Throws InputError if the band misses the map, or a grid is tilted.
Map<2> slice_map(const Map<3>& map, const HeightBand& band, std::vector<std::string>& warnings);

}  // namespace bubblecover::detail
