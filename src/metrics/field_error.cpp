#include "bubblecover/metrics/field_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t climbs = 32;
constexpr int steps_per_climb = 200;

template <int Dim>
struct ErrorSample {
  Point<Dim> point;
  double error;
};

template <int Dim>
ErrorSample<Dim> error_at(const Field<Dim>& fitted, const Field<Dim>& exact,
                          const Point<Dim>& point) {
  return {point, std::max(fitted.distance(point), 0.0) - exact.distance(point)};
}

template <int Dim>
Point<Dim> nearest_surface_point(const Field<Dim>& exact, const Point<Dim>& point,
                                 double clearance) {
  const double step = 1e-4 * clearance;
  Point<Dim> gradient;
  for (int axis = 0; axis < Dim; ++axis) {
    Point<Dim> moved = point;
    moved[axis] += step;
    gradient[axis] = (exact.distance(moved) - clearance) / step;
  }
  return point - clearance * gradient;
}

template <int Dim>
double hill_climb(const Field<Dim>& fitted, const Field<Dim>& exact, ErrorSample<Dim> best,
                  Random& random) {
  double step = 0.01 * norm(exact.bounds().size());
  for (int i = 0; i < steps_per_climb; ++i, step *= 0.97) {
    const ErrorSample<Dim> next =
        error_at(fitted, exact, best.point + step * random.direction<Dim>());
    if (next.error > best.error) best = next;
  }
  return best.error;
}

}  // namespace

template <int Dim>
FieldError measure_field_error(const Field<Dim>& fitted, const Field<Dim>& exact, int samples,
                               Random& random) {
  FieldError error;
  std::vector<ErrorSample<Dim>> candidates;
  double free_points = 0;
  for (int i = 0; i < samples; ++i) {
    const ErrorSample<Dim> found = error_at(fitted, exact, random.point_in(exact.bounds()));
    candidates.push_back(found);
    const double clearance = exact.distance(found.point);
    if (clearance <= 0) continue;
    free_points += 1;
    error.mean += found.error;
    error.rms += found.error * found.error;
    error.max_underestimate = std::max(error.max_underestimate, -found.error);
    // Fields read high between the samples of a wall, where uniform points rarely fall.
    const Point<Dim> surface = nearest_surface_point(exact, found.point, clearance);
    const double share = portable::pow(random.uniform(), 4);
    candidates.push_back(error_at(fitted, exact, surface + share * (found.point - surface)));
  }
  error.mean /= std::max(free_points, 1.0);
  error.rms = std::sqrt(error.rms / std::max(free_points, 1.0));

  std::ranges::stable_sort(candidates, std::greater(), &ErrorSample<Dim>::error);
  candidates.resize(std::min(climbs, candidates.size()));
  for (const ErrorSample<Dim>& start : candidates) {
    error.max_overestimate =
        std::max(error.max_overestimate, hill_climb(fitted, exact, start, random));
  }
  return error;
}

template FieldError measure_field_error(const Field<2>&, const Field<2>&, int, Random&);
template FieldError measure_field_error(const Field<3>&, const Field<3>&, int, Random&);

}  // namespace bubblecover
