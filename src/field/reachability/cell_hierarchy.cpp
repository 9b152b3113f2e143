#include "bubblecover/field/reachability/cell_hierarchy.hpp"

#include <algorithm>
#include <bit>

namespace bubblecover::detail {

template <int Dim>
std::size_t CellHierarchy<Dim>::Hash::operator()(const Index& index) const noexcept {
  // Neighbours along x get neighbouring buckets, which keeps most look-ups in the cache.
  std::size_t hash = 0;
  for (int axis = Dim - 1; axis >= 0; --axis) hash = hash * 0x9e3779b1U + index[axis];
  return hash;
}

template <int Dim>
CellHierarchy<Dim>::CellHierarchy(const Field<Dim>& field, const Grid<Dim>& grid)
    : field_(field), origin_(grid.origin), levels_{{grid.cell_size}} {
  for (CellId cell = 0; cell < block_size; ++cell) {
    auto next = steps_[cell].begin();
    for (int neighbor = 0; neighbor < neighborhood_size<Dim>; ++neighbor) {
      Step step{};
      for (int axis = Dim - 1; axis >= 0; --axis) {
        const int offset = neighbor_offset(neighbor, axis);
        const int moved = static_cast<int>(cell >> axis) % 2 + offset;
        step.block = 3 * step.block + (moved >> 1) + 1;
        step.cell = 2 * step.cell + (moved & 1);
        step.axes += offset != 0 ? 1 : 0;
      }
      if (step.axes > 0) *next++ = step;
    }
  }

  Grid<Dim> padded_blocks = grid;
  for (int& count : padded_blocks.shape) count = (count + 1) / 2 + 2;
  for (std::size_t i = 0; i < padded_blocks.cells(); ++i) {
    Index block = padded_blocks.cell(i);
    for (int& coordinate : block) --coordinate;
    add_block(block);
  }
  measure();
}

template <int Dim>
void CellHierarchy<Dim>::add_level() {
  levels_.push_back({levels_.back().cell_size / 2, static_cast<CellId>(blocks_.size())});
}

template <int Dim>
void CellHierarchy<Dim>::add_block(const Index& parent) {
  if (!levels_.back().first_cells.try_emplace(parent, cells()).second) return;
  blocks_.push_back(parent);
  parents_.push_back(last_level() > 0 ? find(last_level() - 1, parent) : no_cell);
}

template <int Dim>
void CellHierarchy<Dim>::measure() {
  constexpr CellId batch = 4096;
  const Box<Dim> touching =
      field_.bounds().inflated(Point<Dim>::filled(Dim, levels_.back().cell_size / 2));
  std::vector<Point<Dim>> points;
  while (values_.size() < cells()) {
    const auto first = static_cast<CellId>(values_.size());
    values_.resize(std::min(first + batch, cells()));
    points.clear();
    for (CellId cell = first; cell < values_.size(); ++cell)
      points.push_back(position(last_level(), cell));
    field_.distances(points, std::span(values_).subspan(first));
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (touching.depth(points[i]) == 0)
        values_[first + i] = -std::numeric_limits<double>::infinity();
    }
  }
}

template <int Dim>
void CellHierarchy<Dim>::find_neighbors() {
  const CellId first_block = levels_.back().first_block;
  neighbor_blocks_.resize(blocks_.size() - first_block);
  for (std::size_t block = 0; block < neighbor_blocks_.size(); ++block) {
    for (int neighbor = 0; neighbor < neighborhood_size<Dim>; ++neighbor) {
      Index index = blocks_[first_block + block];
      for (int axis = 0; axis < Dim; ++axis) index[axis] += neighbor_offset(neighbor, axis);
      neighbor_blocks_[block][neighbor] = find_block(last_level(), index);
    }
  }
}

template <int Dim>
CellId CellHierarchy<Dim>::find_block(int level, const Index& parent) const {
  const auto& first_cells = levels_[level].first_cells;
  const auto found = first_cells.find(parent);
  return found == first_cells.end() ? no_cell : found->second;
}

template <int Dim>
CellId CellHierarchy<Dim>::find(int level, const Index& index) const {
  CellId cell = find_block(level, parent_index(index));
  if (cell == no_cell) return no_cell;
  for (int axis = 0; axis < Dim; ++axis) cell += (index[axis] & 1) << axis;
  return cell;
}

template <int Dim>
typename CellHierarchy<Dim>::Index CellHierarchy<Dim>::index_of(CellId cell) const {
  Index index = blocks_[cell / block_size];
  for (int axis = 0; axis < Dim; ++axis)
    index[axis] = 2 * index[axis] + static_cast<int>((cell >> axis) % 2);
  return index;
}

template <int Dim>
typename CellHierarchy<Dim>::Index CellHierarchy<Dim>::index_at(int level,
                                                                const Point<Dim>& point) const {
  Index index;
  for (int axis = 0; axis < Dim; ++axis)
    index[axis] = static_cast<int>(std::floor((point[axis] - origin_[axis]) / cell_size(level)));
  return index;
}

// The corner opposite the parent's centre is the centre of a cell k levels up if all its
// coordinates are odd multiples of 2^(k - 1).
template <int Dim>
std::pair<int, CellId> CellHierarchy<Dim>::ancestor_at_outer_corner(CellId cell) const {
  Index index = index_of(cell);
  const auto levels_up = [](int at) {
    return std::countr_zero(static_cast<unsigned>(at + (at & 1))) + 1;
  };
  const int up = levels_up(index[0]);
  if (up > last_level() || std::ranges::any_of(index, [&](int at) { return levels_up(at) != up; }))
    return {0, no_cell};
  for (int& coordinate : index) coordinate >>= up;
  return {last_level() - up, find(last_level() - up, index)};
}

template <int Dim>
Point<Dim> CellHierarchy<Dim>::position(int level, CellId cell) const {
  const Index index = index_of(cell);
  Point<Dim> point = origin_;
  for (int axis = 0; axis < Dim; ++axis) point[axis] += (index[axis] + 0.5) * cell_size(level);
  return point;
}

template <int Dim>
MeasuredPoint<Dim> CellHierarchy<Dim>::center(int level, CellId cell) const {
  return {position(level, cell), values_[cell]};
}

template class CellHierarchy<2>;
template class CellHierarchy<3>;

}  // namespace bubblecover::detail
