#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/detail/polygon_filler.hpp"
#include "bubblecover/map/read_options.hpp"

// The shadow of a shape is what its part within a band of heights covers, seen from above.
namespace bubblecover::detail {

/// What ends at the band's lower side does not reach it.
inline bool overlaps_band(const HeightBand& band, double bottom, double top) {
  return bottom <= band.high && top > band.low;
}

/// Empty if the facet does not reach the band.
Polygon project_facet(const Facet<3>& facet, const HeightBand& band);

/// A shadow that is neither a box nor a disc is replaced by a box around it, with a warning.
void project_solids(const Map<3>& map, const HeightBand& band, Map<2>& flat,
                    std::vector<std::string>& warnings);

}  // namespace bubblecover::detail
