#pragma once

#include <span>

#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"
#include "bubblecover/geometry/query.hpp"

namespace bubblecover {

/// Shortens the path through a chain of the cover's bubbles by string pulling, and drops the
/// bubbles that it does not need. The result has that path as its `polyline`, and its length as its
/// cost.
template <int Dim>
BubblePath pull_taut(const Cover<Dim>& cover, std::span<const std::uint32_t> chain,
                     const Query<Dim>& query);

/// The same, but wherever the path bends inside another bubble of the cover, that bubble is added
/// to the chain.
template <int Dim>
BubblePath pull_taut_through_cover(const Cover<Dim>& cover, std::span<const std::uint32_t> chain,
                                   const Query<Dim>& query);

}  // namespace bubblecover
