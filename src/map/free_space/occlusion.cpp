#include "bubblecover/map/free_space/occlusion.hpp"

namespace bubblecover::detail {
namespace {

template <int Dim>
bool is_inner_row(const Grid<Dim>& grid, std::size_t row) {
  const auto cell = grid.cell(row * grid.shape[0]);
  for (int axis = 1; axis < Dim; ++axis) {
    if (cell[axis] == 0 || cell[axis] + 1 == grid.shape[axis]) return false;
  }
  return true;
}

}  // namespace

template <int Dim>
Occlusion<Dim>::Occlusion(const Grid<Dim>& grid, const std::vector<std::uint8_t>& touched)
    : bits_(grid.cells()) {
  // The base-3 digits of a direction, minus 1, are its steps along the axes. The first half of the
  // directions all lead to lower cell indices.
  std::array<std::ptrdiff_t, pairs> offsets{};
  for (int direction = 0; direction < pairs; ++direction) {
    int steps = 0;
    for (int axis = 0, digits = direction; axis < Dim; ++axis, digits /= 3) {
      offsets[direction] += (digits % 3 - 1) * static_cast<std::ptrdiff_t>(grid.stride(axis));
      if (digits % 3 == 1) across_axis_[axis] |= (1U | 1U << pairs) << direction;
      steps += digits % 3 == 1 ? 0 : 1;
    }
    if (steps == 1) along_axes_ |= 1U << direction;
  }

  // Each sweep runs opposite to its rays, so that a cell can reuse the result of the next cell
  // along each ray.
  const std::size_t width = grid.shape[0];
  for (const int sign : {1, -1}) {
    const int shift = sign > 0 ? 0 : pairs;
    for (std::size_t step = 0; step < grid.rows(); ++step) {
      const std::size_t row = sign > 0 ? step : grid.rows() - 1 - step;
      if (!is_inner_row(grid, row)) continue;
      for (std::size_t x = 1; x + 1 < width; ++x) {
        const std::size_t cell = row * width + (sign > 0 ? x : width - 1 - x);
        std::uint32_t hits = touched[cell] != 0 ? ((1U << pairs) - 1) << shift : 0;
        for (int direction = 0; direction < pairs; ++direction)
          hits |= bits_[cell + sign * offsets[direction]] & 1U << (shift + direction);
        bits_[cell] |= hits;
      }
    }
  }
}

template class Occlusion<2>;
template class Occlusion<3>;

}  // namespace bubblecover::detail
