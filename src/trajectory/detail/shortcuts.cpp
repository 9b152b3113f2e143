#include "bubblecover/trajectory/detail/shortcuts.hpp"

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/parts.hpp"

namespace bubblecover::detail {
namespace {

/// Each corner moved by `share` of the way to the middle of its overlap.
std::vector<double> loosened_corners(const Trajectory& shortest, const Corridor& corridor,
                                     double share) {
  const int n = corridor.dimension();
  std::vector<double> corners = find_waypoints(corridor);
  for (int bubble = 1; bubble < bubble_count(corridor); ++bubble) {
    for (int i = 0; i < n; ++i) {
      double& x = corners[bubble * n + i];
      x += (1 - share) * (shortest.segment(bubble)[i] - x);
    }
  }
  return corners;
}

Trajectory line_between(const std::vector<double>& corners, int n, int from, int to) {
  Trajectory line{n, 1, {1}, {&corners[from * n], &corners[from * n] + n}};
  line.control_points.insert(line.control_points.end(), &corners[to * n], &corners[to * n] + n);
  return line;
}

bool is_inside(const Trajectory& line, const Corridor& corridor, int from, int to) {
  double until = 0;
  for (int bubble = from; bubble < to && until < 1; ++bubble) {
    until = stays_inside_until(line, until, {center(corridor, bubble), corridor.start.size()},
                               corridor.radii[bubble]);
  }
  return until == 1;
}

}  // namespace

// The shortest path bends at every rim that it touches, so it has no shortcuts until it is
// loosened.
std::optional<Trajectory> with_shortcuts(const Trajectory& shortest, const Corridor& corridor,
                                         int max_segments) {
  constexpr int lookahead = 6;
  const int n = corridor.dimension();
  const int last = bubble_count(corridor);
  for (const double share : {0.03, 0.1, 0.3, 0.6, 1.0}) {
    const std::vector<double> corners = loosened_corners(shortest, corridor, share);
    Trajectory path{n, 1, {}, {}};
    for (int from = 0; std::ssize(path.durations) < max_segments;) {
      InterruptScope::poll(4);
      int farthest = from + 1;
      for (int to = from + 2; to <= std::min(last, farthest + lookahead); ++to) {
        if (is_inside(line_between(corners, n, from, to), corridor, from, to)) farthest = to;
      }
      append(path, line_between(corners, n, from, farthest));
      from = farthest;
      if (from == last) return path;
    }
  }
  return std::nullopt;
}

}  // namespace bubblecover::detail
