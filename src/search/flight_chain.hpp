#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/cover.hpp"
#include "bubblecover/geometry/query.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"

/// Chains of a cover's bubbles that suit a smooth trajectory.
namespace bubblecover {

/// Bubbles by their numbers in a cover, each overlapping the next.
using Chain = std::vector<std::uint32_t>;

template <int Dim>
detail::Overlap overlap_between(const Bubble<Dim>& first, const Bubble<Dim>& second) {
  const Point<Dim> offset = second.center - first.center;
  return {first.radius, second.radius, dot(offset, offset)};
}

/// How long a robot at `position` stays in a bubble at a constant `velocity`. 0 if it is outside.
template <int Dim>
double coasting_seconds(const Cover<Dim>& cover, std::uint32_t number, const Point<Dim>& position,
                        const Point<Dim>& velocity) {
  const auto n = static_cast<std::size_t>(position.size());
  return detail::seconds_to_leave(std::span(cover.centers).subspan(number * n, n),
                                  cover.radii[number], {position.data(), n}, {velocity.data(), n});
}

/// The chain without the bubbles that only narrow it: those whose neighbours overlap as widely, and
/// those before a bubble that holds the start well or after one that holds the goal well.
template <int Dim>
Chain without_narrows(const Cover<Dim>& cover, const Chain& chain, const Query<Dim>& query);

/// The chain with a new beginning, in which a robot at `position` can keep its `velocity` for as
/// long as any one bubble of the cover allows, and with more bubbles for up to `seconds`. The path
/// search ignores velocities, so it may choose a bubble that barely holds the start.
template <int Dim>
Chain with_room_to_coast(const Cover<Dim>& cover, const Chain& chain, const Point<Dim>& position,
                         const Point<Dim>& velocity, double seconds);

/// Goes along `lead`, and on to `chain` from as late a bubble of `lead` as overlaps it well,
/// retracing the rest. Returns `chain` if none does.
template <int Dim>
Chain joined(const Cover<Dim>& cover, const Chain& lead, const Chain& chain);

}  // namespace bubblecover
