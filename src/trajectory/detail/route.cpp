#include "bubblecover/trajectory/detail/route.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

/// Moves each overlap's corner towards the line between its neighbours, within the overlap's widest
/// section.
void straighten(const Corridor& corridor, Route& route) {
  const int n = route.dimension;
  const std::vector<double> middles = route.corners;
  std::vector<double> offset(n);
  std::vector<double> axis(n);
  for (int sweep = 0; sweep < 4; ++sweep) {
    for (int step = 0; step + 1 < bubble_count(corridor); ++step) {
      const int bubble = sweep % 2 == 0 ? step : bubble_count(corridor) - 2 - step;
      const Overlap overlap = overlap_of(corridor, bubble, bubble + 1);
      const double* middle = &middles[overlap_corner(bubble) * n];
      double* corner = &route.corners[overlap_corner(bubble) * n];
      const double before = distance(corner - n, corner, n);
      const double both = before + distance(corner, corner + n, n);
      const double share = both > 0 ? before / both : 0;
      for (int i = 0; i < n; ++i) {
        offset[i] = std::lerp(corner[i - n], corner[i + n], share) - middle[i];
        axis[i] = center(corridor, bubble + 1)[i] - center(corridor, bubble)[i];
      }
      const double along = overlap.apart_squared > 0
                               ? dot(offset.data(), axis.data(), n) / overlap.apart_squared
                               : 0;
      // Where the overlap is thick, the corner may also leave that section.
      const double apart = std::sqrt(overlap.apart_squared);
      const double depth = 0.5 * std::min(overlap.first_radius - overlap.middle() * apart,
                                          overlap.second_radius - (1 - overlap.middle()) * apart);
      const double kept = std::abs(along) * apart > depth ? depth / (std::abs(along) * apart) : 1;
      for (int i = 0; i < n; ++i) offset[i] -= (1 - kept) * along * axis[i];
      const double length = norm(offset.data(), n);
      const double most = 0.8 * overlap.width();
      const double scale = length > most ? most / length : 1;
      for (int i = 0; i < n; ++i) corner[i] = middle[i] + scale * offset[i];
    }
  }
}

/// The more the route turns away from an end's velocity, the farther the robot overshoots.
void place_overshoot(const Corridor& corridor, const Request& request, int side, bool in_full,
                     Route& route) {
  const End& end = request.ends[side];
  if (end.speed() == 0) return;
  const int n = route.dimension;
  const int bubble = side * (bubble_count(corridor) - 1);
  const int inward = side == 0 ? n : -n;
  const double* position = &route.corners[side * (route.corners.size() - n)];
  double* corner = &route.corners[side * (route.corners.size() - n) + inward];
  const double exit =
      seconds_to_leave({center(corridor, bubble), end.velocity.size()}, corridor.radii[bubble],
                       {position, end.velocity.size()}, end.velocity);
  double ahead = 0;
  for (int i = 0; i < n; ++i) ahead += (corner[inward + i] - position[i]) * end.velocity[i];
  const double away = distance(corner + inward, position, n);
  const double turn = away > 0 && !in_full ? (1 - ahead / (away * end.speed())) / 2 : 1;
  const double acceleration = inner_limit(request.limits, 2);
  const double braking = std::isinf(acceleration) ? 0.3 * exit : 0.6 * end.speed() / acceleration;
  const double seconds = std::min(0.9 * exit, turn * braking);
  for (int i = 0; i < n; ++i) corner[i] += seconds * end.velocity[i];
}

std::vector<double> edge_lengths(const Route& route) {
  const int n = route.dimension;
  std::vector<double> lengths;
  for (std::size_t at = n; at < route.corners.size(); at += n) {
    lengths.push_back(distance(&route.corners[at - n], &route.corners[at], n));
  }
  return lengths;
}

/// About how far the robot moves while it changes from the initial velocity to the final one.
double length_to_change_velocity(const Request& request, int n) {
  std::vector<double> initial = request.ends[0].velocity;
  std::vector<double> reversed_final = request.ends[1].velocity;
  initial.resize(n);
  reversed_final.resize(n);
  const double mean_speed = distance(initial.data(), reversed_final.data(), n) / 2;
  for (int i = 0; i < n; ++i) initial[i] += reversed_final[i];
  return 1.15 * mean_speed * norm(initial.data(), n) / inner_limit(request.limits, 2);
}

}  // namespace

Route route_through(const Corridor& corridor, const Request& request, bool overshoots) {
  const int n = corridor.dimension();
  Route route{n};
  const auto add_end = [&](const std::vector<double>& end, double radius) {
    for (int copy = 0; copy < 2; ++copy) {
      route.corners.insert(route.corners.end(), end.begin(), end.end());
      route.room.push_back(2 * radius);
    }
  };
  add_end(corridor.start, corridor.radii.front());
  for (int bubble = 0; bubble + 1 < bubble_count(corridor); ++bubble) {
    const Overlap overlap = overlap_of(corridor, bubble, bubble + 1);
    const double* from = center(corridor, bubble);
    for (int i = 0; i < n; ++i) {
      route.corners.push_back(std::lerp(from[i], from[n + i], overlap.middle()));
    }
    route.room.push_back(2 * std::min(overlap.first_radius, overlap.second_radius));
  }
  add_end(corridor.goal, corridor.radii.back());
  straighten(corridor, route);
  const bool in_full =
      overshoots || sum_of(edge_lengths(route)) < length_to_change_velocity(request, n);
  for (const int side : {0, 1}) place_overshoot(corridor, request, side, in_full, route);

  const std::vector<double> lengths = edge_lengths(route);
  // A trip of no length still takes time if an end moves, or if it must visit other bubbles.
  const double total = sum_of(lengths);
  const double least = total > 0 && request.rest_to_rest()
                           ? 1e-6 * total / static_cast<double>(lengths.size())
                           : 0.01 * std::min({corridor.radii.front(), corridor.radii.back(),
                                              total > 0 ? total : INFINITY});
  route.distances.push_back(0);
  for (const double length : lengths) {
    route.distances.push_back(route.distances.back() + std::max({length, least, 1e-12 * total}));
  }
  return route;
}

TrapezoidProfile estimate_profile(const Corridor& corridor, const Request& request, double length) {
  const double end_speed = std::max(request.ends[0].speed(), request.ends[1].speed());
  if (request.limits.empty()) {
    const double total = sum_of(corridor.durations);
    const double speed = std::max(2 * length / total, end_speed);
    return {speed, 5 * speed / total};
  }
  TrapezoidProfile profile{inner_limit(request.limits, 1), inner_limit(request.limits, 2)};
  profile.speed =
      std::min(profile.speed, std::sqrt(end_speed * end_speed + profile.acceleration * length));
  // Acceleration far above what a turn within an average bubble needs saves almost no time.
  const double radius = sum_of(corridor.radii) / bubble_count(corridor);
  // Stopping from an end's speed needs room, however short the trip is.
  const double stopping =
      end_speed * end_speed *
      (std::isinf(profile.acceleration) ? radius / (profile.speed * profile.speed)
                                        : 1 / profile.acceleration);
  const double turning =
      profile.speed * profile.speed / std::min(radius, std::max(length / 4, stopping));
  profile.acceleration =
      std::isinf(profile.acceleration) ? turning : std::min(profile.acceleration, 8 * turning);
  return profile;
}

}  // namespace bubblecover::detail
