#include "bubblecover/map/free_space/free_level.hpp"

#include <algorithm>

#include "bubblecover/map/free_space/room_shape.hpp"

namespace bubblecover::detail {
namespace {

// All are numbers of cells.
struct LevelEvidence {
  /// Surfaces, by their side of the main shell.
  std::array<double, 3> surfaces{};
  /// Space in the main shell: in it alone, in one more, and in yet more.
  std::array<double, 3> in_main{};
  double in_any_shell = 0;
  /// Space outside all shells.
  double between = 0;
};

LevelEvidence gather_evidence(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Views<3>& views) {
  LevelEvidence evidence;
  for (std::size_t cell = 0; cell < surfaces.touched.size(); ++cell) {
    const int depth = nesting.depths[cell];
    if (surfaces.touched[cell] != 0) {
      if (surfaces.touched[cell] != by_half_space) ++evidence.surfaces[nesting.sides[cell]];
    } else if (depth > 0) {
      ++evidence.in_any_shell;
      if (nesting.sides[cell] == Nesting::inside) ++evidence.in_main[std::min(depth, 3) - 1];
    } else if (views.is_between(cell)) {
      ++evidence.between;
    }
  }
  return evidence;
}

// A building with thick walls has its rooms one level further in.
LevelChoice level_within_main(const LevelEvidence& seen) {
  const auto [alone, in_second, deeper] = seen.in_main;
  const bool second_is_furnished = deeper > 0;
  if (in_second > alone) return {{2, true}, in_second < 2 * alone && !second_is_furnished};
  return {{1, true}, in_second * (second_is_furnished ? 4 : 2) > alone};
}

ShapeVerdict judge_main_shell(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Views<3>& views) {
  return judge_shape(
      surfaces.where([&](std::size_t i) { return nesting.sides[i] == Nesting::inside; }),
      surfaces.where(
          [&](std::size_t i) { return surfaces.touched[i] == 0 && nesting.depths[i] == 0; }),
      surfaces, views, /*is_cloud=*/false);
}

}  // namespace

LevelChoice choose_free_level(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Views<3>& views, const Box<3>& extent, bool expects_solids) {
  const LevelEvidence seen = gather_evidence(nesting, surfaces, views);
  const auto [beside, own, contents] = seen.surfaces;
  const auto share_of_map = [&](double cells) {
    return cells * surfaces.cell_volume() / extent.volume();
  };
  // A little may stick out of a room.
  const double allowed_beside = 0.5 * contents + 0.02 * own;
  const bool is_furnished = contents > beside && contents > 0.01 * own;
  const double in_main = seen.in_main[0] + seen.in_main[1] + seen.in_main[2];
  if (expects_solids && share_of_map(in_main) < 0.5) return {};
  if (is_furnished && beside <= allowed_beside) return level_within_main(seen);

  // The ground has nothing in it, and lies below the rest.
  const bool is_ground = nesting.main_height < 0.5 * extent.size()[2];
  const double in_others = seen.in_any_shell - in_main;
  // Rooms side by side, or storeys, leave next to no space between them or above them.
  const bool fill_the_map = !expects_solids && seen.between < 0.15 * seen.in_any_shell &&
                            share_of_map(seen.in_any_shell) > (is_ground ? 0.75 : 0.5);
  // A furnished room may have a roof, or stand on a slab.
  const bool holds_most = nesting.held_shells >= std::max<std::size_t>(nesting.other_shells, 1);
  if (holds_most && share_of_map(in_main) > 0.3 && !(fill_the_map && in_others > 0.25 * in_main)) {
    const LevelChoice choice = level_within_main(seen);
    return {choice.level, choice.is_close || in_others > 0.05 * in_main};
  }
  // As a solid, it would leave no space.
  const bool is_the_map = share_of_map(in_main) > 0.8;
  if (beside <= allowed_beside && !is_ground && (is_the_map || !expects_solids)) {
    const ShapeVerdict shape = judge_main_shell(nesting, surfaces, views);
    if (!shape.is_room) return {{}, shape.is_close};
    const LevelChoice choice = level_within_main(seen);
    return {choice.level,
            choice.is_close || shape.is_close || nesting.other_shells > 0 || expects_solids};
  }
  if (fill_the_map) return {{1, false}, true};
  return {{}, holds_most || (!is_ground && contents > 0.01 * own && beside < 2 * allowed_beside)};
}

}  // namespace bubblecover::detail
