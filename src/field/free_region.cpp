#include "bubblecover/field/free_region.hpp"

#include <algorithm>

#include "bubblecover/geometry/components.hpp"

namespace bubblecover {
namespace {

constexpr double default_cells = 1e6;
constexpr int max_draws = 1'000'000;
constexpr int max_pairs = 100'000;

// The cells whose centre is farther than `needed` from every obstacle.
template <int Dim>
std::vector<bool> roomy_cells(const Field<Dim>& field, const Grid<Dim>& grid, double needed) {
  std::vector<bool> roomy(grid.cells());
  for (std::size_t index = 0; index < roomy.size();) {
    const auto cell = grid.cell(index);
    const double spare = field.distance(grid.center(cell)) - needed;
    // The distance changes by at most a cell per cell, so one query settles a run of them.
    const double settled = std::max(std::ceil(std::abs(spare) / grid.cell_size), 1.0);
    const auto run = static_cast<std::size_t>(std::min<double>(settled, grid.shape[0] - cell[0]));
    std::fill_n(roomy.begin() + static_cast<std::ptrdiff_t>(index), run, spare > 0);
    index += run;
  }
  return roomy;
}

// The part that is reached from `point` by moving away from the obstacles; -1 if none is.
template <int Dim>
std::int32_t part_at(Point<Dim> point, const Field<Dim>& field, const Grid<Dim>& grid,
                     const Components& parts) {
  constexpr int max_steps = 200;
  const Grid<Dim> around = Grid<Dim>::over({}, 1, 1);
  for (int step = 0; step < max_steps; ++step) {
    const auto cell = grid.locate(point);
    const double room = field.distance(point);
    if (!cell || !(room > 0)) break;
    const Point<Dim> center = grid.center(*cell);
    const std::int32_t part = parts.labels[grid.index(*cell)];
    if (part >= 0 && distance(point, center) < room + field.distance(center)) return part;
    // Each step stays in the free ball, so it crosses no wall.
    const Point<Dim> from = point;
    for (std::size_t i = 0; i < around.cells(); ++i) {
      const Point<Dim> direction = around.center(around.cell(i)) - Point<Dim>::filled(Dim, 0.5);
      const Point<Dim> next = from + room / 2 * direction;
      if (field.distance(next) > field.distance(point)) point = next;
    }
  }
  return -1;
}

}  // namespace

template <int Dim>
FreeRegion<Dim>::FreeRegion(const Field<Dim>& field, double robot_radius,
                            std::optional<double> cell_size, const InputLimits& limits,
                            const std::optional<Point<Dim>>& free_point)
    : field_(field), robot_radius_(robot_radius) {
  if (!cell_size) cell_size = Grid<Dim>::cell_size_for(field.bounds(), default_cells);
  grid_ = Grid<Dim>::over(field.bounds(), *cell_size, 0, limits);
  inside_ = roomy_cells(field, grid_, robot_radius + *cell_size / 2);
  const Components parts = connected_components(grid_, inside_);
  if (parts.sizes.empty()) return;
  const std::int32_t part =
      free_point ? part_at(*free_point, field, grid_, parts) : parts.largest();
  for (std::size_t i = 0; i < inside_.size(); ++i)
    inside_[i] = part >= 0 && parts.labels[i] == part;
}

template <int Dim>
std::optional<Point<Dim>> FreeRegion<Dim>::sample(Random& random, double clearance) const {
  for (int draw = 0; draw < max_draws; ++draw) {
    const Point<Dim> point = random.point_in(field_.bounds());
    const auto cell = grid_.locate(point);
    if (!cell || !inside_[grid_.index(*cell)]) continue;
    const double spare = field_.distance(point) - robot_radius_;
    // The point's bubble must reach that of its cell's centre.
    const bool joined = spare + grid_.cell_size / 2 > distance(point, grid_.center(*cell));
    if (spare > clearance && joined) return point;
  }
  return std::nullopt;
}

template <int Dim>
std::optional<Query<Dim>> FreeRegion<Dim>::sample_query(Random& random, double clearance,
                                                        double min_distance) const {
  for (int draw = 0; draw < max_pairs; ++draw) {
    const auto start = sample(random, clearance);
    const auto goal = sample(random, clearance);
    if (!start || !goal) break;
    if (distance(*start, *goal) >= min_distance) return Query<Dim>{*start, *goal};
  }
  return std::nullopt;
}

template class FreeRegion<2>;
template class FreeRegion<3>;

}  // namespace bubblecover
