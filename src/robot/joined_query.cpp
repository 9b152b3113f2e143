#include "bubblecover/robot/joined_query.hpp"

#include <algorithm>

namespace bubblecover {
namespace {

using Configuration = Point<any_dimension>;

constexpr int max_draws = 100'000;
constexpr int max_walks = 100;
constexpr int steps_per_axis = 16;

// How far a point can safely move along a ray, by sphere tracing.
double free_distance(const Field<any_dimension>& field, const Configuration& from,
                     const Configuration& direction, double clearance) {
  for (double travelled = 0;;) {
    const double value = field.distance(from + travelled * direction);
    if (!(value > clearance)) return travelled;
    travelled += value - clearance / 2;
  }
}

Configuration hit_and_run(const Field<any_dimension>& field, Configuration current, Random& random,
                          double clearance) {
  for (int step = 0; step < steps_per_axis * current.size(); ++step) {
    const Configuration direction = random.direction<any_dimension>(current.size());
    const double back = free_distance(field, current, -1 * direction, clearance);
    const double ahead = free_distance(field, current, direction, clearance);
    const Configuration next = current + random.uniform(-back, ahead) * direction;
    if (field.distance(next) > clearance) current = next;
  }
  return current;
}

}  // namespace

std::optional<Query<any_dimension>> draw_joined_query(const Field<any_dimension>& field,
                                                      Random& random, double clearance,
                                                      double min_distance) {
  clearance = std::max(clearance, 1e-4 * norm(field.bounds().size()));
  for (int draw = 0, walks = 0; draw < max_draws && walks < max_walks; ++draw) {
    const Configuration start = random.point_in(field.bounds());
    if (!(field.distance(start) > clearance)) continue;
    ++walks;
    const Configuration goal = hit_and_run(field, start, random, clearance);
    if (distance(start, goal) >= min_distance) return Query<any_dimension>{start, goal};
  }
  return std::nullopt;
}

}  // namespace bubblecover
