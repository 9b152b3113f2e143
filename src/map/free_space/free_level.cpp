#include "bubblecover/map/free_space/free_level.hpp"

#include <algorithm>

#include "bubblecover/map/free_space/room_shape.hpp"

namespace bubblecover::detail {
namespace {

// Numbers of cells.
struct LevelCounts {
  /// Surface cells, indexed by `Nesting::Side`.
  std::array<double, 3> surfaces{};
  /// Empty cells inside the main shell, at nesting depth 1, 2, and 3 or more.
  std::array<double, 3> in_main{};
  double in_any_shell = 0;
  /// Empty cells that are outside all shells but lie between two surfaces.
  double between = 0;
};

LevelCounts count_cells(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                        const Occlusion<3>& occlusion) {
  LevelCounts counts;
  for (std::size_t cell = 0; cell < surfaces.touched.size(); ++cell) {
    const int depth = nesting.depths[cell];
    if (surfaces.touched[cell] != 0) {
      if (surfaces.touched[cell] != by_half_space) ++counts.surfaces[nesting.sides[cell]];
    } else if (depth > 0) {
      ++counts.in_any_shell;
      if (nesting.sides[cell] == Nesting::inside) ++counts.in_main[std::min(depth, 3) - 1];
    } else if (occlusion.is_between(cell)) {
      ++counts.between;
    }
  }
  return counts;
}

// Chooses depth 1 or 2. If a building's walls are thick, the main shell is their outer face and the
// rooms are at depth 2.
LevelChoice level_within_main(const LevelCounts& counts) {
  const auto [alone, in_second, deeper] = counts.in_main;
  const bool second_is_furnished = deeper > 0;
  if (in_second > alone) return {{2, true}, in_second < 2 * alone && !second_is_furnished};
  return {{1, true}, in_second * (second_is_furnished ? 4 : 2) > alone};
}

RoomDecision classify_main_shell(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                                 const Occlusion<3>& occlusion) {
  return classify_shape(
      surfaces.where([&](std::size_t i) { return nesting.sides[i] == Nesting::inside; }),
      surfaces.where(
          [&](std::size_t i) { return surfaces.touched[i] == 0 && nesting.depths[i] == 0; }),
      surfaces, occlusion, /*is_cloud=*/false);
}

}  // namespace

LevelChoice choose_free_level(const Nesting& nesting, const SurfaceCells<3>& surfaces,
                              const Occlusion<3>& occlusion, const Box<3>& extent,
                              bool expects_solids) {
  const LevelCounts counts = count_cells(nesting, surfaces, occlusion);
  const auto [outside_main, on_main, contents] = counts.surfaces;
  const auto fraction_of_map = [&](double cells) {
    return cells * surfaces.cell_volume() / extent.volume();
  };
  // Tolerates some surface outside a room, such as furniture that pokes through a wall.
  const double allowed_outside = 0.5 * contents + 0.02 * on_main;
  const bool is_furnished = contents > outside_main && contents > 0.01 * on_main;
  const double in_main = counts.in_main[0] + counts.in_main[1] + counts.in_main[2];
  if (expects_solids && fraction_of_map(in_main) < 0.5) return {};
  if (is_furnished && outside_main <= allowed_outside) return level_within_main(counts);

  // A main shell that is under half as high as the map is probably a ground slab.
  const bool is_ground = nesting.main_height < 0.5 * extent.size()[2];
  const double in_others = counts.in_any_shell - in_main;
  // Shells that are adjacent rooms or storeys leave almost no space between or above them.
  const bool shells_fill_map = !expects_solids && counts.between < 0.15 * counts.in_any_shell &&
                               fraction_of_map(counts.in_any_shell) > (is_ground ? 0.75 : 0.5);
  // A furnished room may have a few shells outside it, such as a roof or a floor slab.
  const bool contains_most_shells =
      nesting.contained_shells >= std::max<std::size_t>(nesting.other_shells, 1);
  if (contains_most_shells && fraction_of_map(in_main) > 0.3 &&
      !(shells_fill_map && in_others > 0.25 * in_main)) {
    const LevelChoice choice = level_within_main(counts);
    return {choice.level, choice.is_ambiguous || in_others > 0.05 * in_main};
  }
  // If the main shell were solid, almost no free space would be left.
  const bool main_fills_map = fraction_of_map(in_main) > 0.8;
  if (outside_main <= allowed_outside && !is_ground && (main_fills_map || !expects_solids)) {
    const RoomDecision shape = classify_main_shell(nesting, surfaces, occlusion);
    if (!shape.is_room) return {{}, shape.is_ambiguous};
    const LevelChoice choice = level_within_main(counts);
    return {choice.level, choice.is_ambiguous || shape.is_ambiguous || nesting.other_shells > 0 ||
                              expects_solids};
  }
  if (shells_fill_map) return {{1, false}, true};
  return {{},
          contains_most_shells ||
              (!is_ground && contents > 0.01 * on_main && outside_main < 2 * allowed_outside)};
}

}  // namespace bubblecover::detail
