#include "bubblecover/robot/joined_query.hpp"

#include <algorithm>

namespace bubblecover {
namespace {

using Place = Point<any_dimension>;

constexpr int most_draws = 100'000;
constexpr int most_walks = 100;
constexpr int steps_per_axis = 16;

// How far the field lets a point go along a line.
double free_run(const Field<any_dimension>& field, const Place& from, const Place& direction,
                double clearance) {
  for (double run = 0;;) {
    const double room = field.distance(from + run * direction);
    if (!(room > clearance)) return run;
    run += room - clearance / 2;
  }
}

Place walk(const Field<any_dimension>& field, Place place, Random& random, double clearance) {
  for (int step = 0; step < steps_per_axis * place.size(); ++step) {
    const Place direction = random.direction<any_dimension>(place.size());
    const double back = free_run(field, place, -1 * direction, clearance);
    const double ahead = free_run(field, place, direction, clearance);
    const Place next = place + random.uniform(-back, ahead) * direction;
    if (field.distance(next) > clearance) place = next;
  }
  return place;
}

}  // namespace

std::optional<Query<any_dimension>> draw_joined_query(const Field<any_dimension>& field,
                                                      Random& random, double clearance,
                                                      double min_distance) {
  clearance = std::max(clearance, 1e-4 * norm(field.bounds().size()));
  for (int draw = 0, walks = 0; draw < most_draws && walks < most_walks; ++draw) {
    const Place start = random.point_in(field.bounds());
    if (!(field.distance(start) > clearance)) continue;
    ++walks;
    const Place goal = walk(field, start, random, clearance);
    if (distance(start, goal) >= min_distance) return Query<any_dimension>{start, goal};
  }
  return std::nullopt;
}

}  // namespace bubblecover
