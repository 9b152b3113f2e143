#include "bubblecover/plan/optimize_path.hpp"

#include "bubblecover/plan/widening.hpp"
#include "bubblecover/trajectory/detail/durations.hpp"

namespace bubblecover {

template <int Dim>
ChainSolution widen_and_fly(CoverBuilder<Dim>& builder, const Budget& budget, const Chain& chain,
                            const Query<Dim>& query, const detail::Request& request,
                            double seconds) {
  Widening<Dim> widening(builder, budget);
  const Chain wide = widening.widened(chain, query);
  for (const int side : {0, 1}) {
    if (request.ends[side].speed() == 0) continue;
    widening.cover_line(
        side == 0 ? query.start : query.goal,
        seconds_of_braking_distance(request, side) * Point<Dim>(request.ends[side].velocity));
  }
  return fly_along(builder.cover(), wide, query, request, seconds);
}

template <int Dim>
TrajectorySolution optimize_path(const Cover<Dim>& cover, CoverBuilder<Dim>& builder,
                                 const Budget* budget, const OptimizeOptions& options,
                                 BubblePath& path) {
  const Query<Dim> query = builder.query();
  // Most plans ask for the shortest path, which takes a few microseconds.
  if (order_of(options.trajectory) == 1 && !options.trajectory.max_segments) {
    return trajectory_along(cover, path, query, options);
  }
  const detail::Request request(options.trajectory, cover.dimension());
  if (!detail::searches_spline(request, path.bubbles.size())) {
    return trajectory_along(cover, path, query, options);
  }
  const double seconds = nominal_seconds(cover, path.bubbles, options.speed);
  ChainSolution found = budget != nullptr
                            ? widen_and_fly(builder, *budget, path.bubbles, query, request, seconds)
                            : fly_along(cover, path.bubbles, query, request, seconds);
  path = {std::move(found.chain), path.cost};
  return std::move(found.solution);
}

#define BUBBLECOVER_INSTANTIATE(Dim)                                                              \
  template ChainSolution widen_and_fly(CoverBuilder<Dim>&, const Budget&, const Chain&,           \
                                       const Query<Dim>&, const detail::Request&, double);        \
  template TrajectorySolution optimize_path(const Cover<Dim>&, CoverBuilder<Dim>&, const Budget*, \
                                            const OptimizeOptions&, BubblePath&);
BUBBLECOVER_INSTANTIATE(2)
BUBBLECOVER_INSTANTIATE(3)
BUBBLECOVER_INSTANTIATE(any_dimension)
#undef BUBBLECOVER_INSTANTIATE

}  // namespace bubblecover
