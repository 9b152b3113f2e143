#include "bubblecover/trajectory/detail/chain.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include <fmt/format.h>

namespace bubblecover::detail {
namespace {

void check_numbers(const char* name, const std::vector<double>& values, std::size_t size,
                   bool positive) {
  if (values.size() != size) {
    throw std::invalid_argument(
        fmt::format("corridor.{} has {} numbers; it must have {}", name, values.size(), size));
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (std::isfinite(values[i]) && (!positive || values[i] > 0)) continue;
    throw std::invalid_argument(fmt::format("corridor.{}[{}] is {}; it must be finite{}", name, i,
                                            values[i], positive ? " and positive" : ""));
  }
}

void check_end(const char* name, const std::vector<double>& end, const Corridor& corridor,
               int bubble) {
  const double radius = corridor.radii[bubble];
  const double excess =
      distance(end.data(), center(corridor, bubble), corridor.dimension()) - radius;
  const double rounding = 8 * std::numeric_limits<double>::epsilon() *
                          (radius + norm(end.data(), corridor.dimension()));
  if (excess <= rounding) return;
  throw std::invalid_argument(fmt::format(
      "corridor.{} is {:g} outside bubble {}; it must be inside", name, excess, bubble));
}

/// The midpoint of the interval that both bubbles cover on the line through their centres.
void write_overlap_point(const Corridor& corridor, int bubble, double* point) {
  const double* from = center(corridor, bubble);
  const double* to = center(corridor, bubble + 1);
  const double apart = distance(from, to, corridor.dimension());
  const double radius = corridor.radii[bubble];
  const double next_radius = corridor.radii[bubble + 1];
  const double along =
      (std::max(-radius, apart - next_radius) + std::min(radius, apart + next_radius)) / 2;
  const double fraction = apart > 0 ? along / apart : 0;
  for (int i = 0; i < corridor.dimension(); ++i) point[i] = from[i] + fraction * (to[i] - from[i]);

  if (holds(corridor, bubble, point) && holds(corridor, bubble + 1, point)) return;
  throw std::invalid_argument(fmt::format(
      "corridor bubbles {} and {} have radii {:g} and {:g} and are {:g} apart; they must overlap",
      bubble, bubble + 1, radius, next_radius, apart));
}

}  // namespace

bool nearly_holds(const Corridor& corridor, int bubble, const double* point) {
  const int dimension = corridor.dimension();
  const double slack = 1e-9 * corridor.radii[bubble] +
                       16 * std::numeric_limits<double>::epsilon() * norm(point, dimension);
  return distance(point, center(corridor, bubble), dimension) <= corridor.radii[bubble] + slack;
}

double seconds_to_leave(std::span<const double> center, double radius,
                        std::span<const double> position, std::span<const double> velocity) {
  double depth = radius * radius;
  double outward = 0;
  double square = 0;
  for (std::size_t i = 0; i < center.size(); ++i) {
    depth -= (position[i] - center[i]) * (position[i] - center[i]);
    outward += (position[i] - center[i]) * velocity[i];
    square += velocity[i] * velocity[i];
  }
  // A point on the boundary counts as outside: this bubble might only touch the others that hold
  // it.
  if (!(depth > 1e-9 * radius * radius)) return 0;
  return (std::sqrt(outward * outward + square * depth) - outward) / square;
}

void check_corridor(const Corridor& corridor) {
  const std::size_t dimension = corridor.start.size();
  const std::size_t bubbles = corridor.radii.size();
  if (dimension == 0) throw std::invalid_argument("corridor.start is empty; it must be a point");
  if (bubbles == 0) throw std::invalid_argument("corridor.radii is empty; it must hold a bubble");
  check_numbers("start", corridor.start, dimension, false);
  check_numbers("goal", corridor.goal, dimension, false);
  check_numbers("centers", corridor.centers, bubbles * dimension, false);
  check_numbers("radii", corridor.radii, bubbles, true);
  check_numbers("durations", corridor.durations, bubbles, true);
  check_end("start", corridor.start, corridor, 0);
  check_end("goal", corridor.goal, corridor, bubble_count(corridor) - 1);
}

std::vector<double> find_waypoints(const Corridor& corridor) {
  const int dimension = corridor.dimension();
  std::vector<double> waypoints(corridor.centers.size() + dimension);
  std::ranges::copy(corridor.start, waypoints.begin());
  for (int bubble = 0; bubble + 1 < bubble_count(corridor); ++bubble) {
    write_overlap_point(corridor, bubble, &waypoints[(bubble + 1) * dimension]);
  }
  std::ranges::copy(corridor.goal, waypoints.end() - dimension);
  return waypoints;
}

}  // namespace bubblecover::detail
