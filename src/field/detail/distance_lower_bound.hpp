#pragma once

#include <oneapi/tbb/parallel_for.h>

#include <array>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

/// A quick lower bound on the distance d to a set, from its values at the corners of a grid.
///
/// d(x)^2 - |x|^2 is a minimum of linear functions, so it is concave and lies above its multilinear
/// interpolation. The bound on d^2 that follows is loose by only the order of a cell's side
/// squared.
template <int Dim>
class DistanceLowerBound {
 public:
  DistanceLowerBound() = default;

  /// `distance` must be the true distance to some set. It is called in parallel.
  template <class Distance>
  DistanceLowerBound(const Grid<Dim>& grid, Distance distance) : grid_(grid), corners_(grid) {
    for (int axis = 0; axis < Dim; ++axis) {
      corners_.origin[axis] -= grid.cell_size / 2;
      corners_.shape[axis] += 1;
    }
    squares_.resize(corners_.cells());
    tbb::parallel_for(std::size_t{0}, squares_.size(), [&](std::size_t index) {
      const double cells = distance(corners_.center(corners_.cell(index))) / grid.cell_size;
      // The margin exceeds any rounding error, so the bound stays valid.
      squares_[index] = static_cast<float>(cells * cells * (1 - 1e-5) - 1e-4);
    });
  }

  /// At most the squared distance at `point`; 0 or less if nothing is known.
  double square(const Point<Dim>& point) const {
    const auto cell = grid_.locate(point);
    if (!cell) return 0;
    auto values = corners_of(*cell);
    double correction = 0;
    for (int axis = Dim - 1; axis >= 0; --axis) {
      const double t = (point[axis] - grid_.origin[axis]) / grid_.cell_size - (*cell)[axis];
      const unsigned half = 1U << axis;
      for (unsigned i = 0; i < half; ++i) values[i] += t * (values[i + half] - values[i]);
      correction += t * (1 - t);
    }
    return (values[0] - correction) * grid_.cell_size * grid_.cell_size;
  }

  /// The approximate direction of the distance's gradient. `point` must be within the grid.
  Point<Dim> direction(const Point<Dim>& point) const {
    const auto values = corners_of(grid_.locate(point).value());
    Point<Dim> gradient;
    for (unsigned corner = 0; corner < values.size(); ++corner) {
      for (int axis = 0; axis < Dim; ++axis)
        gradient[axis] += ((corner >> axis) & 1U) != 0 ? values[corner] : -values[corner];
    }
    return (1 / std::max(norm(gradient), 1e-300)) * gradient;
  }

  template <class Archive>
  void archive(Archive& members) {
    members(grid_, corners_, squares_);
  }

 private:
  std::array<double, 1U << Dim> corners_of(const typename Grid<Dim>::Cell& cell) const {
    std::array<double, 1U << Dim> values;
    for (unsigned corner = 0; corner < values.size(); ++corner) {
      auto at = cell;
      for (int axis = 0; axis < Dim; ++axis) at[axis] += (corner >> axis) & 1U;
      values[corner] = squares_[corners_.index(at)];
    }
    return values;
  }

  Grid<Dim> grid_;
  /// Its centres are the corners of `grid_`.
  Grid<Dim> corners_;
  /// In units of a cell's side squared.
  std::vector<float> squares_;
};

}  // namespace bubblecover::detail
