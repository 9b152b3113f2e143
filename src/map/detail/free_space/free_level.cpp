#include "bubblecover/map/detail/free_space/free_level.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

// All are numbers of cells.
struct Evidence {
  /// Surfaces, by their side of the main shell.
  std::array<double, 3> surfaces{};
  /// Space in the main shell alone, and in one more.
  double in_main_only = 0;
  double in_cavities = 0;
  double in_any_shell = 0;
  /// Space outside all shells.
  double walled_in = 0;
  double between = 0;
};

Evidence gather_evidence(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                         const Views<3>& views) {
  Evidence evidence;
  for (std::size_t cell = 0; cell < surfaces.touched.size(); ++cell) {
    if (surfaces.touched[cell] != 0) {
      ++evidence.surfaces[nesting.sides[cell]];
    } else if (nesting.depths[cell] > 0) {
      ++evidence.in_any_shell;
      if (nesting.is_at(cell, {1, true})) ++evidence.in_main_only;
      if (nesting.is_at(cell, {2, true})) ++evidence.in_cavities;
    } else if (views.is_between(cell)) {
      ++evidence.between;
      if (views.is_walled_in(cell)) ++evidence.walled_in;
    }
  }
  return evidence;
}

bool are_comparable(double first, double second) {
  return first < 2 * second && second < 2 * first;
}

}  // namespace

LevelChoice choose_free_level(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Views<3>& views, const Box<3>& extent, bool expects_solids) {
  const Evidence seen = gather_evidence(nesting, surfaces, views);
  const auto [beside, own, contents] = seen.surfaces;
  // A little may stick out of a room. The ground has nothing in it, and lies below the rest.
  const double allowed_beside = 0.5 * contents + 0.02 * own;
  const bool is_furnished = contents > beside && contents > 0.01 * own;
  const bool is_ground = !is_furnished && nesting.main_height < 0.5 * extent.size()[2];
  if (beside <= allowed_beside && !is_ground && (is_furnished || !expects_solids)) {
    // The walls of a maze can be one shell too, but they surround about as much as they hold.
    const double room = std::max(seen.in_main_only, seen.in_cavities);
    const bool may_be_walls = !is_furnished && are_comparable(seen.walled_in, 0.5 * room);
    if (!is_furnished && seen.walled_in > 0.5 * room) return {{}, may_be_walls};
    // A building with thick walls has its rooms one level further in.
    return {{seen.in_cavities > seen.in_main_only ? 2 : 1, true},
            may_be_walls || are_comparable(seen.in_main_only, seen.in_cavities)};
  }
  const bool fill_the_map = seen.in_any_shell * surfaces.cell_volume() > 0.5 * extent.volume() &&
                            seen.between < 0.15 * seen.in_any_shell;
  if (fill_the_map && !is_ground && !expects_solids) return {{1, false}, true};
  return {{}, !is_ground && contents > 0.01 * own && beside < 2 * allowed_beside};
}

}  // namespace bubblecover::detail
