#pragma once

#include <algorithm>
#include <array>

#include "bubblecover/geometry/point.hpp"

namespace bubblecover::detail {

/// A patch of the unit sphere: the central projection of a square on a face of the enclosing cube.
template <int Dim>
class SpherePatch {
 public:
  static constexpr int corners = Dim == 2 ? 2 : 4;

  SpherePatch() = default;

  /// Faces 0 to 2 * Dim - 1 cover the sphere.
  explicit SpherePatch(int face) : axis_(face / 2) { on_cube_[axis_] = face % 2 == 0 ? 1 : -1; }

  Point<Dim> center() const { return unit(on_cube_); }

  /// The largest distance from `center()` to a point of the patch.
  double radius() const {
    double farthest = 0;
    for (int corner = 0; corner < corners; ++corner) {
      farthest = std::max(farthest, distance(center(), unit(towards(corner, half_side_))));
    }
    return farthest;
  }

  std::array<SpherePatch, corners> parts() const {
    std::array<SpherePatch, corners> all;
    for (int corner = 0; corner < corners; ++corner) {
      all[corner] = *this;
      all[corner].half_side_ /= 2;
      all[corner].on_cube_ = towards(corner, half_side_ / 2);
    }
    return all;
  }

 private:
  static Point<Dim> unit(const Point<Dim>& point) { return (1 / norm(point)) * point; }

  Point<Dim> towards(int corner, double step) const {
    Point<Dim> point = on_cube_;
    for (int side = 1; side < Dim; ++side, corner /= 2) {
      point[(axis_ + side) % Dim] += corner % 2 == 0 ? step : -step;
    }
    return point;
  }

  Point<Dim> on_cube_;
  double half_side_ = 1;
  int axis_ = 0;
};

}  // namespace bubblecover::detail
