#pragma once

#include <string>
#include <vector>

#include "bubblecover/map/free_space/free_side.hpp"
#include "bubblecover/map/read_options.hpp"

// The steps that set a map's bounds. Their faults are InputErrors.
namespace bubblecover::detail {

/// Refuses coordinates too large to compute with.
template <int Dim>
void check_magnitude(const Box<Dim>& box);

/// Applies `options.crop`. Faces stay, but for strays: a solid that lost some would no longer be
/// closed, and its inside would be free.
template <int Dim>
void crop_map(Map<Dim>& map, const ReadOptions& options, Surfaces surfaces);

/// Applies `options.bounds`, and refuses bounds that hold no space.
template <int Dim>
void finalize_bounds(Map<Dim>& map, const ReadOptions& options);

/// The ground, and any other plane across an axis, becomes a side of the bounds. It warns if much
/// of the world lies behind one.
void fit_bounds_to_planes(const std::vector<HalfSpace>& half_spaces, Box<3>& bounds,
                          std::vector<std::string>& warnings);

/// Each that reaches into the bounds becomes a box that holds all of it there.
void add_half_spaces(const std::vector<HalfSpace>& half_spaces, Map<3>& map);

}  // namespace bubblecover::detail
