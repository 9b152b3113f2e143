#pragma once

#include "bubblecover/search/flight_chain.hpp"
#include "bubblecover/trajectory/detail/request.hpp"

namespace bubblecover {

/// A solution, and the bubbles in which it was sought.
struct ChainSolution {
  TrajectorySolution solution{};
  Chain chain{};
};

/// The time that the paper's rule gives a chain.
template <int Dim>
double nominal_seconds(const Cover<Dim>& cover, const Chain& chain, double speed) {
  double seconds = 0;
  for (const std::uint32_t number : chain) seconds += cover.radii[number] / speed;
  return seconds;
}

/// How long a robot that keeps an end's velocity takes to cover its braking distance, with a
/// margin. 0 without a limit on acceleration.
double seconds_of_braking_distance(const detail::Request& request, int side);

/// A trajectory with optimised durations near `chain`, whose segments may span bubbles. Where an
/// end moves, it tries ever more of the cover's bubbles in that direction. Without limits, the
/// trajectory lasts `seconds`.
template <int Dim>
ChainSolution fly_along(const Cover<Dim>& cover, const Chain& chain, const Query<Dim>& query,
                        detail::Request request, double seconds);

}  // namespace bubblecover
