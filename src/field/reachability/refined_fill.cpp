#include "bubblecover/field/reachability/refined_fill.hpp"

#include <algorithm>
#include <map>

namespace bubblecover::detail {
namespace {

constexpr int max_levels = 14;
// Refinement may add this many cells for each cell of the grid, counting at least a million. It
// gets them all if this share of the probes is outside the main component, and fewer for less.
constexpr double refined_cells_per_cell = 16;
constexpr double min_grid_cells = 1e6;
constexpr double share_worth_all_cells = 0.05;

// The component with the most probes.
CellId main_component(const std::vector<CellId>& found) {
  std::map<CellId, int> counts{{no_cell, 0}};
  for (const CellId component : found) counts[component] += component != no_cell ? 1 : 0;
  return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
}

// Indices must fit an int on every level.
template <int Dim>
int deepest_level(const Grid<Dim>& grid) {
  int level = max_levels;
  while (level > 0 && std::ldexp(std::ranges::max(grid.shape) + 4, level) > 0x1p30) --level;
  return level;
}

}  // namespace

template <int Dim>
RefinedFill<Dim>::RefinedFill(const Field<Dim>& field, double robot_radius, const Grid<Dim>& grid,
                              double narrowest_gap, std::span<const MeasuredPoint<Dim>> probes)
    : field_(field),
      robot_radius_(robot_radius),
      narrowest_gap_(narrowest_gap),
      cells_(field, grid) {
  const double most_cells =
      refined_cells_per_cell * std::max(min_grid_cells, static_cast<double>(grid.cells()));
  const CellId grid_cells = cells_.cells();
  std::vector<CellId> found(probes.size(), no_cell);
  while (true) {
    join_last_level();
    for (std::size_t i = 0; i < probes.size(); ++i)
      found[i] = found[i] == no_cell ? component_from(probes[i]) : roots_[found[i]];
    const CellId main = main_component(found);
    std::vector<CellId> others = found;
    if (main != no_cell) std::erase(others, main);
    if (others.empty() || cells_.last_level() == deepest_level(grid)) return;

    auto groups = find_undecided_groups(cells_, test_on(cells_.last_level()), roots_);
    // A few probes always lie in pockets that are hardly larger than the robot.
    const std::size_t lost = std::ranges::count(others, no_cell);
    if (lost <= probes.size() / 1000 && found.front() != no_cell)
      keep_useful_groups(groups, others, main);
    const double share = static_cast<double>(others.size()) / static_cast<double>(probes.size());
    const double effort = found.front() == main ? std::min(share / share_worth_all_cells, 1.0) : 1;
    max_cells_ = static_cast<CellId>(std::min(grid_cells + effort * most_cells, 0x1p31));
    if (!refine(std::move(groups))) return;
  }
}

template <int Dim>
CellTest RefinedFill<Dim>::test_on(int level) const {
  const double half_diagonal = cells_.cell_size(level) * std::sqrt(Dim) / 2;
  return {robot_radius_, half_diagonal,
          half_diagonal > std::max(robot_radius_, narrowest_gap_ / 2)};
}

// Divides the groups' cells and their neighbours. Small groups come first, and a level takes at
// most two thirds of what is left, so that one long slit cannot keep a door from being found.
template <int Dim>
bool RefinedFill<Dim>::refine(std::vector<UndecidedGroup> groups) {
  std::ranges::stable_sort(groups, {}, [](const auto& group) { return group.cells.size(); });
  const std::size_t cells_left = max_cells_ - std::min(max_cells_, cells_.cells());
  const std::size_t max_parents = cells_left * 2 / 3 / CellHierarchy<Dim>::block_size;
  const CellId first = cells_.first_cell();
  std::vector<bool> is_parent(cells_.cells() - first);
  std::vector<CellId> parents;
  for (const UndecidedGroup& group : groups) {
    const std::size_t before = parents.size();
    const auto add = [&](CellId cell, int /*axes*/) {
      if (!is_parent[cell - first]) parents.push_back(cell);
      is_parent[cell - first] = true;
    };
    for (const CellId cell : group.cells) {
      add(cell, 0);
      cells_.for_each_neighbor(cell, add);
    }
    if (parents.size() <= max_parents) continue;
    parents.resize(before);
    if (!undecided_cell_size_) undecided_cell_size_ = cells_.cell_size(cells_.last_level());
    break;
  }
  if (parents.empty()) return false;
  std::ranges::sort(parents);
  cells_.add_level();
  for (const CellId parent : parents) cells_.add_block(cells_.index_of(parent));
  cells_.measure();
  follow_hidden_passages();
  return true;
}

// Whether the smallest cell above the last level that holds `block` may hide a passage.
template <int Dim>
bool RefinedFill<Dim>::is_hidden(typename Grid<Dim>::Cell block) const {
  for (int level = cells_.last_level() - 1; level >= 0; --level, block = parent_index(block)) {
    const CellId cell = cells_.find(level, block);
    if (cell != no_cell) return test_on(level).is_opaque(cells_.value(cell));
  }
  return false;
}

// A tunnel may run on between the centres of the larger cells, so the level grows along it.
template <int Dim>
void RefinedFill<Dim>::follow_hidden_passages() {
  const int level = cells_.last_level();
  if (!test_on(level - 1).may_hide_passages) return;
  const CellTest test = test_on(level);
  for (CellId next = cells_.first_cell(); next < cells_.cells() && cells_.cells() < max_cells_;) {
    for (const CellId end = cells_.cells(); next < end; ++next) {
      if (!test.is_open(cells_.value(next))) continue;
      // The cell touches the blocks on its own side of each axis.
      const auto index = cells_.index_of(next);
      for (CellId axes = 1; axes < CellHierarchy<Dim>::block_size; ++axes) {
        auto beside = index;
        for (int axis = 0; axis < Dim; ++axis) {
          if ((axes >> axis) % 2 != 0) beside[axis] += (index[axis] & 1) != 0 ? 1 : -1;
        }
        if (cells_.find(level, beside) == no_cell && is_hidden(parent_index(beside)))
          cells_.add_block(parent_index(beside));
      }
    }
    cells_.measure();
  }
}

template <int Dim>
void RefinedFill<Dim>::join_last_level() {
  const int level = cells_.last_level();
  cells_.find_neighbors();
  for (CellId cell = cells_.first_cell(); cell < cells_.cells(); ++cell) roots_.push_back(cell);
  std::array<double, Dim + 1> lengths{};
  for (int axes = 1; axes <= Dim; ++axes) lengths[axes] = cells_.cell_size(level) * std::sqrt(axes);

  for (CellId cell = cells_.first_cell(); cell < cells_.cells(); ++cell) {
    const double value = cells_.value(cell);
    if (!(value > robot_radius_)) continue;
    cells_.for_each_ancestor_at_corner(cell, [&](int above, CellId ancestor) {
      if (are_joined(cells_.center(level, cell), cells_.center(above, ancestor), robot_radius_))
        join(cell, ancestor);
    });
    cells_.for_each_neighbor(cell, [&](CellId other, int axes) {
      if (other < cell && roots_[other] != roots_[cell] && cells_.value(other) > robot_radius_ &&
          bound_on_chord(value, cells_.value(other), lengths[axes]) > robot_radius_)
        join(cell, other);
    });
  }
  // A cell's root comes before it, so one pass is enough.
  for (CellId& root : roots_) root = roots_[root];
}

template <int Dim>
CellId RefinedFill<Dim>::find_root(CellId cell) {
  while (roots_[cell] != cell) cell = roots_[cell] = roots_[roots_[cell]];
  return cell;
}

template <int Dim>
void RefinedFill<Dim>::join(CellId first, CellId second) {
  const auto [low, high] = std::minmax({find_root(first), find_root(second)});
  roots_[high] = low;
}

template <int Dim>
CellId RefinedFill<Dim>::component_of(const typename Grid<Dim>::Cell& cell) const {
  return roots_[cells_.find(0, cell)];
}

// A cell in which the robot barely fits may not be joined to its neighbours, so the climb goes on
// until it meets one with half a cell to spare.
template <int Dim>
CellId RefinedFill<Dim>::component_from(const MeasuredPoint<Dim>& at) const {
  CellId best = no_cell;
  climb(field_, at, robot_radius_, [&](const MeasuredPoint<Dim>& here) {
    for (int level = 0; level <= cells_.last_level(); ++level) {
      const CellId holder = cells_.find(level, cells_.index_at(level, here.point));
      if (holder == no_cell) continue;
      const CellId first = holder - holder % CellHierarchy<Dim>::block_size;
      for (CellId cell = first; cell < first + CellHierarchy<Dim>::block_size; ++cell) {
        if (!are_joined(here, cells_.center(level, cell), robot_radius_)) continue;
        const bool has_room = cells_.value(cell) > robot_radius_ + cells_.cell_size(level) / 2;
        if (has_room || best == no_cell || cells_.value(cell) > cells_.value(best)) best = cell;
        if (has_room) return true;
      }
    }
    return false;
  });
  return best == no_cell ? no_cell : roots_[best];
}

template class RefinedFill<2>;
template class RefinedFill<3>;

}  // namespace bubblecover::detail
