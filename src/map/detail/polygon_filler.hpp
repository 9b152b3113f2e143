#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

using Polygon = std::vector<Point<2>>;

/// Finds the cells whose centre is inside a polygon, by the even-odd rule.
class PolygonFiller {
 public:
  explicit PolygonFiller(const Grid<2>& grid) : grid_(grid) {}

  /// Calls `visit(index)` once for each cell inside `outline`.
  template <class Visit>
  void fill(const Polygon& outline, Visit visit) {
    crossings_.clear();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      add_edge(in_cells(outline[i]), in_cells(outline[(i + 1) % outline.size()]));
    }
    std::ranges::sort(crossings_);
    for (std::size_t i = 0; i + 1 < crossings_.size(); i += 2) {
      const auto [row, first] = crossings_[i];
      for (int x = first; x < crossings_[i + 1].second; ++x) visit(grid_.index({x, row}));
    }
  }

 private:
  // Converts to grid coordinates, in which cell centres are integers.
  Point<2> in_cells(const Point<2>& point) const {
    return (1 / grid_.cell_size) * (point - grid_.origin) - Point<2>{0.5, 0.5};
  }

  int next_center(double value, int axis) const {
    return static_cast<int>(std::clamp<double>(std::ceil(value), 0, grid_.shape[axis]));
  }

  void add_edge(Point<2> a, Point<2> b) {
    if (a[1] > b[1]) std::swap(a, b);
    const int end = next_center(b[1], 1);
    for (int row = next_center(a[1], 1); row < end; ++row) {
      const double x = a[0] + (row - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
      crossings_.emplace_back(row, next_center(x, 0));
    }
  }

  Grid<2> grid_;
  /// The (row, column) of each crossing of an edge with a scanline.
  std::vector<std::pair<int, int>> crossings_;
};

}  // namespace bubblecover::detail
