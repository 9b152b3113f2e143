#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/detail/polygon_filler.hpp"
#include "bubblecover/map/read_options.hpp"

// Clips shapes to a band of heights and projects them onto the xy plane.
namespace bubblecover::detail {

/// A shape whose top is exactly at `band.low`, such as a floor, does not overlap the band.
inline bool overlaps_band(const HeightBand& band, double bottom, double top) {
  return bottom <= band.high && top > band.low;
}

/// Empty if the facet does not overlap the band.
Polygon project_facet(const Facet<3>& facet, const HeightBand& band);

/// Adds the projections of the map's solids to `flat`. One that is neither a box nor a disc is
/// replaced by a bounding box, with a warning.
void project_solids(const Map<3>& map, const HeightBand& band, Map<2>& flat,
                    std::vector<std::string>& warnings);

}  // namespace bubblecover::detail
