#include "bubblecover/search/fly_along.hpp"

#include <algorithm>

#include "bubblecover/search/make_corridor.hpp"

namespace bubblecover {
namespace {

/// `chain`, with room to coast at each end that moves, for `share` of its braking distance.
template <int Dim>
Chain with_room_at_ends(const Cover<Dim>& cover, Chain chain, const Query<Dim>& query,
                        const detail::Request& request, double share) {
  for (const int side : {0, 1}) {
    const Point<Dim>& position = side == 0 ? query.start : query.goal;
    if (request.ends[side].speed() > 0) {
      chain = with_room_to_coast(cover, chain, position, Point<Dim>(request.ends[side].velocity),
                                 share * seconds_of_braking_distance(request, side));
    }
    std::ranges::reverse(chain);
  }
  return chain;
}

}  // namespace

double seconds_of_braking_distance(const detail::Request& request, int side) {
  return 0.8 * request.ends[side].speed() / detail::inner_limit(request.limits, 2);
}

template <int Dim>
ChainSolution fly_along(const Cover<Dim>& cover, const Chain& chain, const Query<Dim>& query,
                        detail::Request request, double seconds) {
  request.prefers_segment_per_bubble = false;
  const Chain wide = without_narrows(cover, chain, query);
  ChainSolution first;
  Chain last_tried;
  for (const double share : {0.0, 0.5, 1.0}) {
    Chain tried = with_room_at_ends(cover, wide, query, request, share);
    if (tried == last_tried) continue;
    const double speed = nominal_seconds(cover, tried, 1) / seconds;
    ChainSolution found{detail::solve_request(make_corridor(cover, {tried}, query, speed), request),
                        tried};
    if (found.solution.trajectory) return found;
    if (last_tried.empty()) first = std::move(found);
    last_tried = std::move(tried);
  }
  return first;
}

template ChainSolution fly_along(const Cover<2>&, const Chain&, const Query<2>&, detail::Request,
                                 double);
template ChainSolution fly_along(const Cover<3>&, const Chain&, const Query<3>&, detail::Request,
                                 double);
template ChainSolution fly_along(const Cover<any_dimension>&, const Chain&,
                                 const Query<any_dimension>&, detail::Request, double);

}  // namespace bubblecover
