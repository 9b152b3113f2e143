#include "bubblecover/metrics/field_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t batch = 4096;
constexpr std::size_t climbs = 32;
constexpr std::size_t steps_per_climb = 200;

template <int Dim>
struct ErrorSample {
  Point<Dim> point;
  double error;
};

template <int Dim>
std::vector<ErrorSample<Dim>> errors_at(const Field<Dim>& fitted, const Field<Dim>& exact,
                                        const std::vector<Point<Dim>>& points) {
  std::vector<double> estimates(points.size());
  std::vector<double> truths(points.size());
  // A network may not have the memory for all points at once.
  for (std::size_t first = 0; first < points.size(); first += batch) {
    const std::size_t count = std::min(batch, points.size() - first);
    fitted.distances(std::span(points).subspan(first, count),
                     std::span(estimates).subspan(first, count));
  }
  exact.distances(points, truths);
  std::vector<ErrorSample<Dim>> errors;
  errors.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    errors.push_back({points[i], std::max(estimates[i], 0.0) - truths[i]});
  return errors;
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

// The climbs take their steps together, so that the field is asked in batches.
template <int Dim>
void hill_climb(const Field<Dim>& fitted, const Field<Dim>& exact,
                std::vector<ErrorSample<Dim>>& best, Random& random) {
  std::vector<Point<Dim>> directions(best.size() * steps_per_climb);
  for (Point<Dim>& direction : directions) direction = random.direction<Dim>();
  std::vector<Point<Dim>> points(best.size());
  double length = 0.01 * norm(exact.bounds().size());
  for (std::size_t step = 0; step < steps_per_climb; ++step, length *= 0.97) {
    for (std::size_t i = 0; i < best.size(); ++i)
      points[i] = best[i].point + length * directions[i * steps_per_climb + step];
    const std::vector<ErrorSample<Dim>> next = errors_at(fitted, exact, points);
    for (std::size_t i = 0; i < best.size(); ++i) {
      if (next[i].error > best[i].error) best[i] = next[i];
    }
  }
}

}  // namespace

template <int Dim>
FieldError measure_field_error(const Field<Dim>& fitted, const Field<Dim>& exact, int samples,
                               Random& random) {
  std::vector<Point<Dim>> points;
  std::vector<std::size_t> free_points;
  for (int i = 0; i < samples; ++i) {
    const Point<Dim> point = random.point_in(exact.bounds());
    points.push_back(point);
    const double clearance = exact.distance(point);
    if (clearance <= 0) continue;
    free_points.push_back(points.size() - 1);
    // Fields read high between the samples of a wall, where uniform points rarely fall.
    const Point<Dim> surface = nearest_surface_point(exact, point, clearance);
    const double share = portable::pow(random.uniform(), 4);
    points.push_back(surface + share * (point - surface));
  }
  std::vector<ErrorSample<Dim>> found = errors_at(fitted, exact, points);

  FieldError error;
  for (const std::size_t i : free_points) {
    error.mean += found[i].error;
    error.rms += found[i].error * found[i].error;
    error.max_underestimate = std::max(error.max_underestimate, -found[i].error);
  }
  const double count = std::max(static_cast<double>(free_points.size()), 1.0);
  error.mean /= count;
  error.rms = std::sqrt(error.rms / count);

  std::ranges::stable_sort(found, std::greater(), &ErrorSample<Dim>::error);
  found.resize(std::min(climbs, found.size()));
  hill_climb(fitted, exact, found, random);
  for (const ErrorSample<Dim>& top : found)
    error.max_overestimate = std::max(error.max_overestimate, top.error);
  return error;
}

template FieldError measure_field_error(const Field<2>&, const Field<2>&, int, Random&);
template FieldError measure_field_error(const Field<3>&, const Field<3>&, int, Random&);

}  // namespace bubblecover
