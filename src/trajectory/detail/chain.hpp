#pragma once

#include <span>
#include <vector>

#include "bubblecover/trajectory/corridor.hpp"
#include "bubblecover/trajectory/detail/overlap.hpp"
#include "bubblecover/trajectory/detail/vector.hpp"

/// The geometry of a corridor's chain of bubbles.
namespace bubblecover::detail {

inline int bubble_count(const Corridor& corridor) {
  return static_cast<int>(corridor.radii.size());
}

inline const double* center(const Corridor& corridor, int bubble) {
  return &corridor.centers[bubble * corridor.start.size()];
}

inline Overlap overlap_of(const Corridor& corridor, int bubble, int other) {
  const double apart =
      distance(center(corridor, bubble), center(corridor, other), corridor.dimension());
  return {corridor.radii[bubble], corridor.radii[other], apart * apart};
}

/// The exact test that every returned control point passes.
inline bool holds(const Corridor& corridor, int bubble, const double* point) {
  return distance(point, center(corridor, bubble), corridor.dimension()) <= corridor.radii[bubble];
}

/// Whether the point is inside, up to a rounding error.
bool nearly_holds(const Corridor& corridor, int bubble, const double* point);

/// How long a point stays in a bubble at a constant velocity that is not zero. 0 if it is outside.
double seconds_to_leave(std::span<const double> center, double radius,
                        std::span<const double> position, std::span<const double> velocity);

/// Throws std::invalid_argument unless sizes agree, numbers are finite and positive where they must
/// be, and the end bubbles hold the start and the goal up to a rounding error.
void check_corridor(const Corridor& corridor);

/// The start, the deepest point of each overlap, and the goal, as [bubble + 1][dimension]. Throws
/// std::invalid_argument if two neighbours do not overlap.
std::vector<double> find_waypoints(const Corridor& corridor);

}  // namespace bubblecover::detail
