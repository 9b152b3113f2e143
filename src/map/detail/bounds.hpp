#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/free_space/free_side.hpp"
#include "bubblecover/map/read_options.hpp"

// The preprocessing steps that set a map's bounds. They throw InputError on bad input.
namespace bubblecover::detail {

/// Refuses coordinates too large to compute with.
template <int Dim>
void check_magnitude(const Box<Dim>& box);

/// Applies `options.crop`. Facets outside the box are kept unless they are outliers, because a
/// closed mesh that lost facets would be open, and its inside would count as free.
template <int Dim>
void crop_map(Map<Dim>& map, const ReadOptions& options, Surfaces surfaces);

/// Applies `options.bounds`, and rejects bounds with no volume.
template <int Dim>
void finalize_bounds(Map<Dim>& map, const ReadOptions& options);

/// Makes each axis-aligned plane, such as the ground, a side of the bounds. Warns if a plane cuts
/// off over a quarter of the world, and throws if it cuts off all of it.
void fit_bounds_to_planes(const std::vector<HalfSpace>& half_spaces, Box<3>& bounds,
                          std::vector<std::string>& warnings);

/// Adds each half-space that intersects the bounds to the map, as a box that covers the
/// intersection.
void add_half_spaces(const std::vector<HalfSpace>& half_spaces, Map<3>& map);

}  // namespace bubblecover::detail
