#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

inline constexpr double no_hit = std::numeric_limits<double>::infinity();

template <int Dim>
struct Ray {
  Point<Dim> origin;
  /// A unit vector.
  Point<Dim> direction;
};

/// The interval of a ray's parameter t that lies inside a convex solid, clipped by one constraint
/// at a time.
struct RayInterval {
  double enter = 0;
  double leave = no_hit;

  bool empty() const { return enter > leave; }
  double first_hit() const { return empty() ? no_hit : enter; }

  /// Clips it to where `start + t * rate` is between `low` and `high`.
  void keep_between(double start, double rate, double low, double high) {
    if (rate != 0) {
      keep((low - start) / rate, (high - start) / rate);
    } else if (start < low || start > high) {
      leave = -1;
    }
  }

  /// Clips it to where `start + t * rate` is within `radius` of the origin.
  template <int Dim>
  void keep_within(const Point<Dim>& start, const Point<Dim>& rate, double radius) {
    const double speed = norm(rate);
    const double closest = speed > 0 ? -dot(start, rate) / (speed * speed) : 0;
    const double gap = norm(start + closest * rate);
    if (gap > radius) {
      leave = -1;
    } else if (speed > 0) {
      const double half = std::sqrt((radius - gap) * (radius + gap)) / speed;
      keep(closest - half, closest + half);
    }
  }

 private:
  void keep(double a, double b) {
    enter = std::max(enter, std::min(a, b));
    leave = std::min(leave, std::max(a, b));
  }
};

/// Facets are this much larger, relative to their size, so that no ray slips between two of them.
inline constexpr double facet_overlap = 1e-9;

// Each `range_to` gives how far along the ray the shape begins, or `no_hit`.

inline double range_to(const Ray<2>& ray, const Facet<2>& facet) {
  const auto wedge = [](const Point<2>& a, const Point<2>& b) { return a[0] * b[1] - a[1] * b[0]; };
  const Point<2> edge = facet[1] - facet[0];
  const Point<2> offset = facet[0] - ray.origin;
  const double determinant = wedge(ray.direction, edge);
  if (determinant == 0) return no_hit;
  const double along = wedge(offset, ray.direction) / determinant;
  const double range = wedge(offset, edge) / determinant;
  return along >= -facet_overlap && along <= 1 + facet_overlap && range >= 0 ? range : no_hit;
}

inline double range_to(const Ray<3>& ray, const Facet<3>& facet) {
  const Point<3> ab = facet[1] - facet[0];
  const Point<3> ac = facet[2] - facet[0];
  const Point<3> normal = cross(ab, ac);
  const double determinant = dot(ray.direction, normal);
  if (determinant == 0) return no_hit;
  // Cramer's rule for origin + range * direction = a + u * ab + v * ac.
  const Point<3> offset = facet[0] - ray.origin;
  const Point<3> moment = cross(ray.direction, offset);
  const double inverse = 1 / determinant;
  const double u = -dot(ac, moment) * inverse;
  const double v = dot(ab, moment) * inverse;
  const double range = dot(offset, normal) * inverse;
  return std::min({u, v, 1 - u - v}) >= -facet_overlap && range >= 0 ? range : no_hit;
}

/// `point`, turned anticlockwise about the z axis by the angle with this cosine and sine.
template <int Dim>
Point<Dim> turned(Point<Dim> point, double cos, double sin) {
  const double x = point[0];
  point[0] = cos * x - sin * point[1];
  point[1] = sin * x + cos * point[1];
  return point;
}

template <int Dim>
double range_to(const Ray<Dim>& ray, const Block<Dim>& block) {
  const auto [sin, cos] = portable::sincos(block.yaw);
  const Point<Dim> start = turned(ray.origin - block.center, cos, -sin);
  const Point<Dim> rate = turned(ray.direction, cos, -sin);
  RayInterval inside;
  for (int axis = 0; axis < Dim; ++axis) {
    inside.keep_between(start[axis], rate[axis], -block.half_size[axis], block.half_size[axis]);
  }
  return inside.first_hit();
}

template <int Dim>
double range_to(const Ray<Dim>& ray, const Ball<Dim>& ball) {
  RayInterval inside;
  inside.keep_within(ray.origin - ball.center, ray.direction, ball.radius);
  return inside.first_hit();
}

inline double range_to(const Ray<3>& ray, const Cylinder& cylinder) {
  const Point<3> offset = ray.origin - cylinder.center;
  const double height = dot(offset, cylinder.axis);
  const double climb = dot(ray.direction, cylinder.axis);
  RayInterval inside;
  inside.keep_between(height, climb, -cylinder.half_height, cylinder.half_height);
  inside.keep_within(offset - height * cylinder.axis, ray.direction - climb * cylinder.axis,
                     cylinder.radius);
  return inside.first_hit();
}

inline double range_to(const Ray<3>& ray, const TiltedBlock& block) {
  const Ray<3> local{block.pose.undo(ray.origin), block.pose.turn_back(ray.direction)};
  return range_to(local, Block<3>{{}, block.half_size});
}

inline double range_to(const Ray<3>& ray, const Ellipsoid& ellipsoid) {
  Point<3> start = ellipsoid.pose.undo(ray.origin);
  Point<3> rate = ellipsoid.pose.turn_back(ray.direction);
  for (int axis = 0; axis < 3; ++axis) {
    start[axis] /= ellipsoid.radii[axis];
    rate[axis] /= ellipsoid.radii[axis];
  }
  RayInterval inside;
  inside.keep_within(start, rate, 1);
  return inside.first_hit();
}

/// A ray that passes within `radius` of a point hits at its closest approach, not where it enters
/// that ball, so that the surfaces of a point cloud do not appear thicker.
template <int Dim>
double range_to(const Ray<Dim>& ray, const Point<Dim>& point, double radius) {
  const Point<Dim> offset = point - ray.origin;
  const double range = dot(offset, ray.direction);
  const Point<Dim> gap = offset - range * ray.direction;
  return range >= 0 && dot(gap, gap) <= radius * radius ? range : no_hit;
}

}  // namespace bubblecover::detail
