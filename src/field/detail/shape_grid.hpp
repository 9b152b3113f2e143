#pragma once

#include <functional>

#include "bubblecover/field/detail/candidates.hpp"
#include "bubblecover/geometry/grid.hpp"

namespace bubblecover::detail {

/// Lower bounds are kept as floats, and cells must be far larger than the coordinates' rounding.
template <int Dim>
bool has_ordinary_scale(const Box<Dim>& bounds) {
  const double thinnest = std::ranges::min(bounds.size());
  const double farthest = norm(bounds.min) + norm(bounds.max);
  return thinnest > 1e-6 && thinnest > 1e-8 * farthest && farthest < 1e12;
}

/// Shapes, and a grid over them whose cells list their candidates. It gives the distances that a
/// search of the trees gives, but measures only a few leaves. The trees are searched where a list
/// would be too long, and everywhere if there are so many shapes that most would be.
template <int Dim>
class ShapeGrid {
 public:
  /// Whether a position is in the free region. The region's edge must lie on the shapes.
  using IsFree = std::function<bool(const Point<Dim>&)>;

  ShapeGrid() = default;
  /// `trees` are at most eight, and hold no ellipsoids. Without `is_free`, all is free.
  ShapeGrid(std::vector<ShapeTree> trees, const Box<Dim>& bounds, IsFree is_free = {});

  bool empty() const { return trees_.empty(); }
  std::size_t leaves() const { return leaves_; }

  /// As `distance_to_shapes`, and 0 outside the free region. `point` must be inside the bounds, and
  /// `limit` at most its depth in them.
  double distance(const Point<Dim>& point, double limit, double* gradient) const {
    if (cells_.empty()) return test_and_search(point, limit, gradient);
    const auto position = locate(point);
    const Cell cell = cells_[grid_.index(position)];
    if (cell.count == unlisted) return test_and_search(point, limit, gradient);
    if (cell.region == Region::blocked || (cell.region == Region::mixed && !is_free_(point)))
      return 0;
    CandidateList<Dim> list{trees_,
                            {candidates_.data() + cell.first, cell.count},
                            {},
                            grid_.cell_size * grid_.cell_size / 2};
    for (int axis = 0; axis < Dim; ++axis) {
      list.offset[axis] = point[axis] - edge(axis, position[axis] >> cell.level << cell.level);
    }
    return distance_to_shapes(list, point.data(), limit, gradient);
  }

  /// Starts to load the list of `point`, which must be inside the bounds, into the cache.
  void prefetch(const Point<Dim>& point) const {
    if (cells_.empty()) return;
    __builtin_prefetch(candidates_.data() + cells_[grid_.index(locate(point))].first);
  }

 private:
  class Builder;
  using Position = typename Grid<Dim>::Cell;

  enum class Region : std::uint8_t { free, blocked, mixed };
  static constexpr std::uint16_t unlisted = 0xffff;

  struct Cell {
    /// A range of `candidates_`.
    std::uint32_t first = 0;
    std::uint16_t count = unlisted;
    /// The list is shared by an aligned block of cells, 2^level on each side.
    std::uint8_t level = 0;
    Region region = Region::mixed;
  };

  double edge(int axis, int cell) const { return grid_.origin[axis] + cell * grid_.cell_size; }

  Position locate(const Point<Dim>& point) const {
    Position position;
    for (int axis = 0; axis < Dim; ++axis) {
      const auto cell = static_cast<int>((point[axis] - grid_.origin[axis]) * cells_per_metre_);
      position[axis] = std::min(cell, grid_.shape[axis] - 1);
    }
    return position;
  }

  double test_and_search(const Point<Dim>& point, double limit, double* gradient) const {
    if (is_free_ && !is_free_(point)) return 0;
    return distance_to_shapes(trees_, point.data(), limit, gradient);
  }

  std::vector<ShapeTree> trees_;
  std::size_t leaves_ = 0;
  IsFree is_free_;
  Grid<Dim> grid_;
  double cells_per_metre_ = 0;
  std::vector<Cell> cells_;
  std::vector<Candidate<Dim>> candidates_;
};

}  // namespace bubblecover::detail
