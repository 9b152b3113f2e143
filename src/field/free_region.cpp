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
std::vector<bool> cells_with_clearance(const Field<Dim>& field, const Grid<Dim>& grid,
                                       double needed) {
  std::vector<bool> is_clear(grid.cells());
  for (std::size_t index = 0; index < is_clear.size();) {
    const auto cell = grid.cell(index);
    const double margin = field.distance(grid.center(cell)) - needed;
    // The distance is 1-Lipschitz, so one query decides a whole run of cells.
    const double cells_decided = std::max(std::ceil(std::abs(margin) / grid.cell_size), 1.0);
    const auto run =
        static_cast<std::size_t>(std::min<double>(cells_decided, grid.shape[0] - cell[0]));
    std::fill_n(is_clear.begin() + static_cast<std::ptrdiff_t>(index), run, margin > 0);
    index += run;
  }
  return is_clear;
}

// The component that hill climbing on the distance reaches from `point`; -1 if there is none.
template <int Dim>
std::int32_t component_at(Point<Dim> point, const Field<Dim>& field, const Grid<Dim>& grid,
                          const Components& components) {
  constexpr int max_steps = 200;
  const Grid<Dim> neighborhood = Grid<Dim>::over({}, 1, 1);
  for (int step = 0; step < max_steps; ++step) {
    const auto cell = grid.locate(point);
    const double free_radius = field.distance(point);
    if (!cell || !(free_radius > 0)) break;
    const Point<Dim> center = grid.center(*cell);
    const std::int32_t component = components.labels[grid.index(*cell)];
    if (component >= 0 && distance(point, center) < free_radius + field.distance(center))
      return component;
    // Each step stays in the free ball, so it crosses no wall.
    const Point<Dim> from = point;
    for (std::size_t i = 0; i < neighborhood.cells(); ++i) {
      const Point<Dim> direction =
          neighborhood.center(neighborhood.cell(i)) - Point<Dim>::filled(Dim, 0.5);
      const Point<Dim> next = from + free_radius / 2 * direction;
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
  inside_ = cells_with_clearance(field, grid_, robot_radius + *cell_size / 2);
  const Components components = connected_components(grid_, inside_);
  if (components.sizes.empty()) return;
  const std::int32_t component =
      free_point ? component_at(*free_point, field, grid_, components) : components.largest();
  for (std::size_t i = 0; i < inside_.size(); ++i)
    inside_[i] = component >= 0 && components.labels[i] == component;
}

template <int Dim>
std::optional<Point<Dim>> FreeRegion<Dim>::sample(Random& random, double clearance) const {
  for (int draw = 0; draw < max_draws; ++draw) {
    const Point<Dim> point = random.point_in(field_.bounds());
    const auto cell = grid_.locate(point);
    if (!cell || !inside_[grid_.index(*cell)]) continue;
    const double margin = field_.distance(point) - robot_radius_;
    // The point's bubble must overlap that of its cell's centre.
    const bool joined = margin + grid_.cell_size / 2 > distance(point, grid_.center(*cell));
    if (margin > clearance && joined) return point;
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
