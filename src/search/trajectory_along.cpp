#include "bubblecover/search/trajectory_along.hpp"

#include <utility>

#include "bubblecover/search/fly_along.hpp"
#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/durations.hpp"

namespace bubblecover {
namespace {

// The path's polyline as a trajectory, which saves running the solver. Empty unless the options ask
// the native solver for the shortest path of straight segments, with no constraint on the motion,
// and the polyline is proved to be within the tolerance of that optimum.
template <int Dim>
std::optional<TrajectorySolution> polyline_as_solution(const Cover<Dim>& cover,
                                                       const BubblePath& path,
                                                       const OptimizeOptions& options) {
  const TrajectoryOptions& wanted = options.trajectory;
  if (path.polyline.empty() || wanted.objective != Objective::length ||
      wanted.solver != Solver::native || constrains_motion(wanted) || order_of(wanted) != 1)
    return std::nullopt;
  const auto axes = static_cast<std::size_t>(cover.dimension());
  const std::size_t segments = path.bubbles.size();
  if (wanted.max_segments && std::cmp_greater(segments, *wanted.max_segments)) return std::nullopt;
  Trajectory curve{cover.dimension(), 1, std::vector<double>(segments),
                   std::vector<double>(2 * axes * segments)};
  double length = 0;
  for (std::size_t i = 0; i < segments; ++i) {
    const auto ends = std::span(path.polyline).subspan(i * axes, 2 * axes);
    std::ranges::copy(ends, &curve.control_points[2 * axes * i]);
    curve.durations[i] = cover.radii[path.bubbles[i]] / options.speed;
    length += distance(Point<Dim>(ends.first(axes)), Point<Dim>(ends.last(axes)));
  }
  if (!(length - path.least_length <= options.taut_tolerance * length)) return std::nullopt;
  return TrajectorySolution{std::move(curve), length, std::min(path.least_length, length), true};
}

// Prepends the bubble in which the robot can keep its initial velocity longest, if that is longer
// than in the chain's first. Likewise appends one for the final velocity.
template <int Dim>
Chain with_coasting_bubbles(const Cover<Dim>& cover, Chain chain, const Query<Dim>& query,
                            const detail::Ends& ends) {
  for (const int side : {0, 1}) {
    if (ends[side].speed() == 0) continue;
    const Point<Dim>& position = side == 0 ? query.start : query.goal;
    const std::uint32_t own = side == 0 ? chain.front() : chain.back();
    const Point<Dim> velocity(ends[side].velocity);
    std::uint32_t best = own;
    for (std::uint32_t number = 0; number < cover.size(); ++number) {
      if (coasting_seconds(cover, number, position, velocity) >
          coasting_seconds(cover, best, position, velocity)) {
        best = number;
      }
    }
    if (best != own) chain.insert(side == 0 ? chain.begin() : chain.end(), best);
  }
  return chain;
}

}  // namespace

template <int Dim>
TrajectorySolution trajectory_along(const Cover<Dim>& cover, const BubblePath& path,
                                    const Query<Dim>& query, const OptimizeOptions& options) {
  const TrajectoryOptions& curve = options.trajectory;
  if (auto solution = polyline_as_solution(cover, path, options)) return std::move(*solution);
  validate(curve);
  detail::check_corridor(make_corridor(cover, path, query, options.speed));
  const detail::Request request(curve, cover.dimension());
  if (detail::searches_spline(request, path.bubbles.size())) {
    const double seconds = nominal_seconds(cover, path.bubbles, options.speed);
    return fly_along(cover, path.bubbles, query, request, seconds).solution;
  }
  const Chain chain = with_coasting_bubbles(cover, path.bubbles, query, request.ends);
  return detail::solve_request(make_corridor(cover, {chain}, query, options.speed), request);
}

template TrajectorySolution trajectory_along(const Cover<2>&, const BubblePath&, const Query<2>&,
                                             const OptimizeOptions&);
template TrajectorySolution trajectory_along(const Cover<3>&, const BubblePath&, const Query<3>&,
                                             const OptimizeOptions&);
template TrajectorySolution trajectory_along(const Cover<any_dimension>&, const BubblePath&,
                                             const Query<any_dimension>&, const OptimizeOptions&);

}  // namespace bubblecover
