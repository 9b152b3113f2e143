#pragma once

#include <cstdint>

#include "bubblecover/geometry/box.hpp"
#include "bubblecover/geometry/point.hpp"

namespace bubblecover {

/// SplitMix64, with distributions of its own because the standard ones differ between vendors.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    state_ += 0x9e3779b97f4a7c15U;
    std::uint64_t mixed = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }

  /// Standard normal.
  double normal();

  template <int Dim>
  Point<Dim> point_in(const Box<Dim>& box) {
    Point<Dim> point = box.min;
    for (int axis = 0; axis < point.size(); ++axis) {
      point[axis] = uniform(box.min[axis], box.max[axis]);
    }
    return point;
  }

  /// A unit vector, uniform on the sphere.
  template <int Dim>
  Point<Dim> direction(int dimension = Dim) {
    // Rejection from the cube needs no maths library, but almost never succeeds in high dimensions.
    const bool from_cube = dimension <= 4;
    auto point = Point<Dim>::filled(dimension, 0);
    while (true) {
      for (int axis = 0; axis < dimension; ++axis) {
        point[axis] = from_cube ? uniform(-1, 1) : normal();
      }
      const double length = norm(point);
      if (length > 1e-3 && (length <= 1 || !from_cube)) return (1 / length) * point;
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace bubblecover
