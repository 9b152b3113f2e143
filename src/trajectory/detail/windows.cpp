#include "bubblecover/trajectory/detail/windows.hpp"

#include <tuple>
#include <utility>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/cost.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover::detail {
namespace {

constexpr int window = 80;
/// The last window may be longer, so that it is never very short.
constexpr int longest_window = 120;
/// The bubbles after this one are left for the next window, since the robot brakes in them.
constexpr int last_kept = 52;

/// Where a window begins.
struct Beginning {
  int bubble;
  std::vector<double> position;
  End motion;
};

Corridor window_from(const Corridor& corridor, const Beginning& from, int count) {
  const auto part = [&](const std::vector<double>& values, std::size_t stride) {
    const auto numbers = std::span(values).subspan(from.bubble * stride, count * stride);
    return std::vector(numbers.begin(), numbers.end());
  };
  Corridor bubbles{from.position, corridor.goal, part(corridor.centers, corridor.start.size()),
                   part(corridor.radii, 1), part(corridor.durations, 1)};
  if (from.bubble + count < bubble_count(corridor)) {
    bubbles.goal.assign(bubbles.centers.end() - corridor.dimension(), bubbles.centers.end());
  }
  return bubbles;
}

/// The last junction that is deepest in one of the kept bubbles, and that bubble. Both are 0 if
/// there is none.
std::pair<std::size_t, int> find_handover(const Trajectory& curve, const Corridor& bubbles) {
  for (std::size_t junction = curve.segments() - 1; junction > 0; --junction) {
    int deepest = 0;
    double most = 0;
    for (int bubble = 0; bubble < bubble_count(bubbles); ++bubble) {
      const double depth =
          bubbles.radii[bubble] -
          distance(curve.segment(junction).data(), center(bubbles, bubble), curve.dimension);
      if (depth > most) std::tie(most, deepest) = std::pair(depth, bubble);
    }
    if (deepest > 0 && deepest <= last_kept) return {junction, deepest};
  }
  return {0, 0};
}

End motion_at_start(const Trajectory& curve, int continuity) {
  End motion{"initial", evaluate(curve, 0, 1), evaluate(curve, 0, 2)};
  for (int derivative = 3; derivative <= continuity; ++derivative) {
    const std::vector<double> value = evaluate(curve, 0, derivative);
    motion.higher.insert(motion.higher.end(), value.begin(), value.end());
  }
  return motion;
}

}  // namespace

bool needs_windows(const Corridor& corridor) { return bubble_count(corridor) > longest_window; }

TrajectorySolution solve_in_windows(const Corridor& corridor, const Request& request,
                                    WindowSolver solve) {
  Trajectory whole{corridor.dimension(), order_of(request.options), {}, {}};
  Beginning from{0, corridor.start, request.ends[0]};
  // What was not kept of the last window, and where that comes to rest.
  Trajectory to_stop;
  Beginning stop = from;
  bool converged = true;
  int iterations = 0;
  for (bool is_last = false; !is_last;) {
    const int left = bubble_count(corridor) - from.bubble;
    const Corridor bubbles = window_from(corridor, from, left > longest_window ? window : left);
    Request part = request;
    part.ends = {from.motion, left > longest_window ? End{"final", {}, {}} : request.ends[1]};
    TrajectorySolution found = solve(bubbles, part);
    iterations += found.iterations;
    if (!found.trajectory) {
      if (to_stop.segments() == 0) return found;
      append(whole, std::exchange(to_stop, {}));
      from = stop;
      continue;
    }
    converged = converged && found.converged;
    is_last = left <= longest_window;
    const Trajectory& curve = *found.trajectory;
    const auto [junction, bubble] =
        is_last ? std::pair<std::size_t, int>{} : find_handover(curve, bubbles);
    const std::size_t kept = junction > 0 ? junction : curve.segments();
    append(whole, segments_of(curve, 0, kept));
    to_stop = segments_of(curve, kept, curve.segments());
    stop = {from.bubble + window - 1, bubbles.goal, {"initial", {}, {}}};
    from = junction == 0 ? stop
                         : Beginning{from.bubble + bubble, evaluate(to_stop, 0),
                                     motion_at_start(to_stop, continuity_of(request.options))};
  }
  TrajectorySolution solution = solution_of(std::move(whole), request.options);
  solution.converged = converged;
  solution.iterations = iterations;
  return solution;
}

}  // namespace bubblecover::detail
