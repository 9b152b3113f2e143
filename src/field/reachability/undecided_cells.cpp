#include "bubblecover/field/reachability/undecided_cells.hpp"

#include <algorithm>
#include <unordered_map>

namespace bubblecover::detail {
namespace {

enum class CellKind : std::uint8_t {
  /// Blocked, or free, or along a plain wall of one component.
  decided,
  /// Between two components, or where the robot may fit but does so at no centre nearby.
  narrow,
  beside_opaque_cell
};

template <int Dim>
class GroupFinder {
 public:
  GroupFinder(const CellHierarchy<Dim>& cells, const CellTest& test,
              const std::vector<CellId>& components)
      : cells_(cells),
        test_(test),
        components_(components),
        first_(cells.first_cell()),
        states_(cells.cells() - first_) {
    for (CellId cell = first_; cell < cells.cells(); ++cell) find_free_cell_near(cell);
    for (CellId cell = first_; cell < cells.cells(); ++cell) state(cell).kind = classify(cell);
  }

  std::vector<UndecidedGroup> take_groups() {
    std::vector<UndecidedGroup> groups;
    for (CellId cell = first_; cell < cells_.cells(); ++cell) {
      if (state(cell).kind == CellKind::decided) continue;
      groups.push_back(take_group(cell));
      add_surroundings(groups.back());
    }
    return groups;
  }

 private:
  struct State {
    /// A free cell at or beside this one, which may be on a higher level, and its component.
    CellId free_cell = no_cell;
    CellId component = no_cell;
    CellKind kind = CellKind::decided;
    /// Open, and with all its neighbours in the hierarchy.
    bool is_interior = false;
    bool is_listed = false;
  };

  State& state(CellId cell) { return states_[cell - first_]; }

  void find_free_cell_near(CellId cell) {
    if (!test_.is_open(cells_.value(cell))) return;
    CellId best = cell;
    const auto consider = [&](CellId other) {
      if (cells_.value(other) > cells_.value(best)) best = other;
    };
    const bool is_free = test_.is_free(cells_.value(cell));
    state(cell).is_interior = cells_.for_each_neighbor(cell, [&](CellId other, int /*axes*/) {
      if (!is_free) consider(other);
    });
    if (!test_.is_free(cells_.value(best)))
      cells_.for_each_ancestor_at_corner(cell, [&](int /*level*/, CellId up) { consider(up); });
    // Cells on the rim of a refined area lack neighbours, so their components mean little.
    if (!state(cell).is_interior || !test_.is_free(cells_.value(best))) return;
    state(cell).free_cell = best;
    state(cell).component = components_[best];
  }

  CellKind classify(CellId cell) {
    if (!state(cell).is_interior) return CellKind::decided;
    const CellId own = state(cell).component;
    bool is_narrow = own == no_cell;
    bool is_beside_opaque = false;
    cells_.for_each_neighbor(cell, [&](CellId other, int /*axes*/) {
      const CellId theirs = state(other).component;
      is_narrow |= theirs != own && theirs != no_cell;
      is_beside_opaque |= test_.is_opaque(cells_.value(other));
    });
    if (is_beside_opaque) return CellKind::beside_opaque_cell;
    return is_narrow ? CellKind::narrow : CellKind::decided;
  }

  UndecidedGroup take_group(CellId seed) {
    UndecidedGroup group;
    const auto take = [&](CellId cell, int /*axes*/) {
      if (state(cell).kind == CellKind::decided) return;
      group.may_hide_passages |= state(cell).kind == CellKind::beside_opaque_cell;
      state(cell).kind = CellKind::decided;
      group.cells.push_back(cell);
    };
    take(seed, 0);
    // NOLINTNEXTLINE(modernize-loop-convert): the group grows.
    for (std::size_t i = 0; i < group.cells.size(); ++i)
      cells_.for_each_neighbor(group.cells[i], take);
    return group;
  }

  // Without the free cells around it, the group would lose touch with them on the next level.
  void add_surroundings(UndecidedGroup& group) {
    const auto list = [&](CellId cell) {
      if (cell < first_ || state(cell).is_listed) return;
      state(cell).is_listed = true;
      group.cells.push_back(cell);
    };
    const auto connect = [&](CellId cell, int /*axes*/) {
      const State& at = state(cell);
      if (at.component == no_cell) return;
      if (group.components.empty() || group.components.back() != at.component)
        group.components.push_back(at.component);
      list(cell);
      list(at.free_cell);
    };
    for (const CellId cell : group.cells) state(cell).is_listed = true;
    // NOLINTNEXTLINE(modernize-loop-convert): the cells that it appends are not visited.
    for (std::size_t i = 0, size = group.cells.size(); i < size; ++i) {
      const CellId cell = group.cells[i];
      if (state(cell).component == no_cell) {
        cells_.for_each_neighbor(cell, connect);
      } else {
        connect(cell, 0);
      }
    }
    for (const CellId cell : group.cells) state(cell).is_listed = false;
    std::ranges::sort(group.components);
    const auto repeats = std::ranges::unique(group.components);
    group.components.erase(repeats.begin(), repeats.end());
  }

  const CellHierarchy<Dim>& cells_;
  CellTest test_;
  const std::vector<CellId>& components_;
  CellId first_;
  std::vector<State> states_;
};

}  // namespace

template <int Dim>
std::vector<UndecidedGroup> find_undecided_groups(const CellHierarchy<Dim>& cells,
                                                  const CellTest& test,
                                                  const std::vector<CellId>& components) {
  return GroupFinder<Dim>(cells, test, components).take_groups();
}

void keep_useful_groups(std::vector<UndecidedGroup>& groups, const std::vector<CellId>& wanted,
                        CellId main) {
  std::unordered_map<CellId, std::vector<std::size_t>> groups_at;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (groups[i].components.size() < 2) continue;
    for (const CellId component : groups[i].components) groups_at[component].push_back(i);
  }
  groups_at.erase(main);
  std::vector<bool> is_useful(groups.size());
  for (std::vector<CellId> open = wanted; !open.empty();) {
    const auto entry = groups_at.extract(open.back());
    open.pop_back();
    if (entry.empty()) continue;
    for (const std::size_t i : entry.mapped()) {
      if (!is_useful[i])
        open.insert(open.end(), groups[i].components.begin(), groups[i].components.end());
      is_useful[i] = true;
    }
  }
  std::vector<UndecidedGroup> kept;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (is_useful[i] || groups[i].may_hide_passages) kept.push_back(std::move(groups[i]));
  }
  groups = std::move(kept);
}

template std::vector<UndecidedGroup> find_undecided_groups(const CellHierarchy<2>&, const CellTest&,
                                                           const std::vector<CellId>&);
template std::vector<UndecidedGroup> find_undecided_groups(const CellHierarchy<3>&, const CellTest&,
                                                           const std::vector<CellId>&);

}  // namespace bubblecover::detail
