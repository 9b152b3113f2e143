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
  DistanceLowerBound(const Grid<Dim>& grid, Distance distance)
      : corners_(grid), cells_per_metre_(1 / grid.cell_size) {
    for (int& count : corners_.shape) ++count;
    squares_.resize(corners_.cells());
    tbb::parallel_for(std::size_t{0}, squares_.size(), [&](std::size_t index) {
      Point<Dim> corner = grid.origin;
      const auto position = corners_.cell(index);
      for (int axis = 0; axis < Dim; ++axis) corner[axis] += position[axis] * grid.cell_size;
      const double cells = distance(corner) / grid.cell_size;
      // The margin exceeds any rounding error, so the bound stays valid.
      squares_[index] = static_cast<float>(cells * cells * (1 - 1e-5) - 1e-4);
    });
  }

  bool empty() const { return squares_.empty(); }
  double cell_size() const { return corners_.cell_size; }

  /// At most the squared distance at `point`; 0 or less if nothing is known. Within the grid,
  /// `direction` gets the approximate direction of the distance's gradient, unless it is null.
  double square(const Point<Dim>& point, Point<Dim>* direction = nullptr) const {
    std::array<double, Dim> shares;
    typename Grid<Dim>::Cell cell;
    for (int axis = 0; axis < Dim; ++axis) {
      const double offset = (point[axis] - corners_.origin[axis]) * cells_per_metre_;
      if (!(offset >= 0 && offset < corners_.shape[axis] - 1)) return 0;
      cell[axis] = static_cast<int>(offset);
      shares[axis] = offset - cell[axis];
    }
    const float* first = &squares_[corners_.index(cell)];
    const auto [value, slope] = interpolate<Dim>(first, shares);
    double correction = 0;
    for (const double share : shares) correction += share * (1 - share);
    if (direction != nullptr) {
      Point<Dim> rise;
      for (int axis = 0; axis < Dim; ++axis) rise[axis] = slope[axis];
      *direction = (1 / std::max(norm(rise), 1e-300)) * rise;
    }
    return (value - correction) * (cell_size() * cell_size());
  }

  template <class Archive>
  void archive(Archive& members) {
    members(corners_, cells_per_metre_, squares_);
  }

 private:
  struct Interpolated {
    double value;
    std::array<double, Dim> slope;
  };

  // Along the first `Axes` axes, from the corner at `first`.
  template <int Axes>
  [[gnu::always_inline]] Interpolated interpolate(const float* first,
                                                  const std::array<double, Dim>& shares) const {
    if constexpr (Axes == 0) {
      return {*first, {}};
    } else {
      constexpr int last = Axes - 1;
      Interpolated low = interpolate<last>(first, shares);
      const Interpolated high = interpolate<last>(first + corners_.stride(last), shares);
      for (int axis = 0; axis < last; ++axis)
        low.slope[axis] += shares[last] * (high.slope[axis] - low.slope[axis]);
      low.slope[last] = high.value - low.value;
      low.value += shares[last] * low.slope[last];
      return low;
    }
  }

  /// Has the origin of the grid, and a cell for each of its corners.
  Grid<Dim> corners_;
  double cells_per_metre_ = 0;
  /// In units of a cell's side squared.
  std::vector<float> squares_;
};

}  // namespace bubblecover::detail
