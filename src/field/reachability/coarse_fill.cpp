#include "bubblecover/field/reachability/coarse_fill.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// The cells whose centre is farther than `needed` from every obstacle. All rows advance together,
// so that the field is asked in batches.
template <int Dim>
std::vector<bool> cells_with_clearance(const Field<Dim>& field, const Grid<Dim>& grid,
                                       double needed) {
  constexpr std::size_t rows_per_batch = 256;
  std::vector<bool> is_clear(grid.cells());
  std::vector<typename Grid<Dim>::Cell> cursors;
  std::vector<Point<Dim>> centers;
  std::vector<double> values;
  for (std::size_t next_row = 0; next_row < grid.rows() || !cursors.empty();) {
    while (cursors.size() < rows_per_batch && next_row < grid.rows())
      cursors.push_back(grid.cell(next_row++ * grid.shape[0]));
    centers.clear();
    for (const auto& cell : cursors) centers.push_back(grid.center(cell));
    values.resize(centers.size());
    field.distances(centers, values);
    for (std::size_t i = 0; i < cursors.size(); ++i) {
      const double margin = values[i] - needed;
      // The distance is 1-Lipschitz, so one query decides a whole run of cells.
      const double decided = std::max(std::ceil(std::abs(margin) / grid.cell_size), 1.0);
      const auto run = static_cast<int>(std::min<double>(decided, grid.shape[0] - cursors[i][0]));
      const auto first = static_cast<std::ptrdiff_t>(grid.index(cursors[i]));
      if (margin > 0) std::fill_n(is_clear.begin() + first, run, true);
      cursors[i][0] += run;
    }
    std::erase_if(cursors, [&](const auto& cell) { return cell[0] == grid.shape[0]; });
  }
  return is_clear;
}

}  // namespace

template <int Dim>
CoarseFill<Dim>::CoarseFill(const Field<Dim>& field, double robot_radius, const Grid<Dim>& grid)
    : field_(field),
      robot_radius_(robot_radius),
      grid_(grid),
      components_(connected_components(
          grid, cells_with_clearance(field, grid, robot_radius + grid.cell_size / 2))) {}

template <int Dim>
std::int32_t CoarseFill<Dim>::component_of_cell(const Point<Dim>& point) const {
  const auto cell = grid_.locate(point);
  return cell ? components_.labels[grid_.index(*cell)] : -1;
}

template <int Dim>
bool CoarseFill<Dim>::joins_its_cell(const MeasuredPoint<Dim>& at) const {
  const auto cell = grid_.locate(at.point);
  // The point's bubble must overlap that of the centre, whose radius is at least half a cell.
  return cell && at.distance - robot_radius_ + grid_.cell_size / 2 >
                     distance(at.point, grid_.center(*cell));
}

template <int Dim>
std::int32_t CoarseFill<Dim>::component_from(const MeasuredPoint<Dim>& at) const {
  const auto top = climb(field_, at, robot_radius_, [&](const MeasuredPoint<Dim>& here) {
    return component_of_cell(here.point) >= 0 && joins_its_cell(here);
  });
  return top ? component_of_cell(top->point) : -1;
}

template class CoarseFill<2>;
template class CoarseFill<3>;

}  // namespace bubblecover::detail
