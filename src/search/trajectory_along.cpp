#include "bubblecover/search/trajectory_along.hpp"

#include "bubblecover/search/make_corridor.hpp"
#include "bubblecover/trajectory/coasting.hpp"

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

}  // namespace

template <int Dim>
TrajectorySolution trajectory_along(const Cover<Dim>& cover, const BubblePath& path,
                                    const Query<Dim>& query, const OptimizeOptions& options) {
  const TrajectoryOptions& curve = options.trajectory;
  if (auto solution = polyline_as_solution(cover, path, options)) return std::move(*solution);
  Corridor corridor = make_corridor(cover, path, query, options.speed);
  if (constrains_motion(curve))
    corridor = with_room_to_coast(std::move(corridor), cover.centers, cover.radii, curve);
  return optimize_trajectory(corridor, curve);
}

template TrajectorySolution trajectory_along(const Cover<2>&, const BubblePath&, const Query<2>&,
                                             const OptimizeOptions&);
template TrajectorySolution trajectory_along(const Cover<3>&, const BubblePath&, const Query<3>&,
                                             const OptimizeOptions&);
template TrajectorySolution trajectory_along(const Cover<any_dimension>&, const BubblePath&,
                                             const Query<any_dimension>&, const OptimizeOptions&);

}  // namespace bubblecover
