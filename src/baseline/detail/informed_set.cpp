#include "bubblecover/baseline/detail/informed_set.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover::detail {
namespace {

constexpr int max_attempts = 1000;

double unit_ball_volume(int dimension) {
  double volume = dimension % 2 == 0 ? 1 : 2;
  for (int d = dimension; d > 1; d -= 2) volume *= 2 * std::numbers::pi / d;
  return volume;
}

double inner(Position a, Position b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void draw_from_unit_ball(Random& random, std::span<double> out) {
  // Rejection from the cube needs no maths library, but almost never succeeds in high dimensions.
  if (out.size() <= 4) {
    do {
      for (double& value : out) value = random.uniform(-1, 1);
    } while (inner(out, out) > 1);
    return;
  }
  for (double& value : out) value = random.normal();
  const double radius = portable::pow(random.uniform(), 1.0 / static_cast<double>(out.size()));
  const double scale = radius / std::sqrt(inner(out, out));
  for (double& value : out) value *= scale;
}

}  // namespace

void draw_from(const Box<any_dimension>& box, Random& random, std::span<double> out) {
  for (int axis = 0; axis < box.dimension(); ++axis) {
    out[axis] = random.uniform(box.min[axis], box.max[axis]);
  }
}

InformedSet::InformedSet(const Problem& problem)
    : problem_(&problem),
      shortest_(distance(problem.start, problem.goal)),
      center_(0.5 * (problem.start + problem.goal)),
      axis_((1 / shortest_) * (problem.goal - problem.start)),
      bounds_volume_(problem.bounds.volume()),
      unit_ball_volume_(unit_ball_volume(problem.bounds.dimension())) {}

double InformedSet::minor_radius(double length) const {
  return std::sqrt(std::max(length - shortest_, 0.0) * (length + shortest_)) / 2;
}

double InformedSet::volume(double length) const {
  const double minor = minor_radius(length);
  double spheroid = unit_ball_volume_ * length / 2;
  for (int axis = 1; axis < center_.size(); ++axis) spheroid *= minor;
  return std::min(spheroid, bounds_volume_);
}

void InformedSet::draw_from_spheroid(double length, Random& random, std::span<double> out) const {
  draw_from_unit_ball(random, out);
  // Stretching the ball along the axis needs no rotation.
  const double minor = minor_radius(length);
  const double stretch = (length / 2 - minor) * inner(out, axis_);
  for (int axis = 0; axis < center_.size(); ++axis) {
    out[axis] = center_[axis] + minor * out[axis] + stretch * axis_[axis];
  }
}

bool InformedSet::contains(Position position, double length) const {
  const Box<any_dimension>& bounds = problem_->bounds;
  for (int axis = 0; axis < bounds.dimension(); ++axis) {
    if (position[axis] < bounds.min[axis] || position[axis] > bounds.max[axis]) return false;
  }
  return std::sqrt(squared_distance(position, problem_->start)) +
             std::sqrt(squared_distance(position, problem_->goal)) <
         length;
}

void InformedSet::draw(double length, Random& random, std::span<double> out) const {
  const bool spheroid_is_smaller = volume(length) < bounds_volume_;
  for (int attempt = 0; attempt < max_attempts; ++attempt) {
    if (spheroid_is_smaller) {
      draw_from_spheroid(length, random, out);
    } else {
      draw_from(problem_->bounds, random, out);
    }
    if (contains(out, length)) return;
  }
  // Every sample must cost a query, or a search with a limit on queries alone might never end.
  draw_from(problem_->bounds, random, out);
}

}  // namespace bubblecover::detail
