#include "bubblecover/map/free_space/free_side.hpp"

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/map/free_space/free_level.hpp"
#include "bubblecover/map/free_space/rasterized_map.hpp"
#include "bubblecover/map/free_space/room_shape.hpp"
#include "bubblecover/map/free_space/rooms.hpp"

namespace bubblecover::detail {
namespace {

// Smaller unreachable components are gaps in clutter. Blocking them would only distort distances.
constexpr std::size_t min_blocked_cells = 64;

// A candidate for the free space.
struct Region {
  std::vector<bool> cells;
  Level level;
  FreeSide side;
};

double count_set(const std::vector<bool>& cells) {
  return static_cast<double>(std::count(cells.begin(), cells.end(), true));
}

// Adds the pockets to `chosen`: sealed cavities that are bounded only by solids. They cannot be the
// inside of an object, so they are as free as the space around those solids.
template <int Dim>
std::vector<bool> with_pockets(const Cavities<Dim>& cavities, std::vector<bool> chosen) {
  for (std::size_t i = 0; i < chosen.size(); ++i)
    chosen[i] = chosen[i] || (!cavities.meets_open_surface(i) && !cavities.is_outside(i));
  return chosen;
}

template <int Dim>
class SideFinder {
 public:
  SideFinder(const Map<Dim>& map, const FreeSideRequest<Dim>& request)
      : bounds_(map.bounds), request_(request), raster_(map, request) {}

  Region find() const {
    if (request_.rule == FreeSpace::outside)
      return outside(cavities_at({}), /*frees_pockets=*/false);
    if (seed_ && !nesting_.is_at(*seed_, {})) return within_shells({nesting_.depths[*seed_], true});
    const Enclosure<Dim> enclosure(surfaces_, raster_.is_cloud);
    LevelChoice shells;
    if constexpr (Dim == 3) {
      if (!seed_ && !nesting_.depths.empty() && !has_wide_bounds())
        shells = choose_free_level(nesting_, surfaces_, enclosure.occlusion, raster_.extent,
                                   is_collision());
    }
    Region region;
    if (shells.level.depth > 0) {
      region = within_shells(shells.level);
    } else {
      region =
          request_.rule == FreeSpace::inside ? forced_inside(enclosure) : outside_shells(enclosure);
    }
    region.side.is_ambiguous = region.side.is_ambiguous || shells.is_ambiguous;
    return region;
  }

  /// The region, plus the surface cells and the small unreachable components, except where the
  /// nesting of shells excludes them.
  CellMask<Dim> mask_of(const Region& region) const {
    if (seed_ && !region.cells[*seed_])
      throw InputError(
          "free_point is not on the side that free_space names; give only one of them");
    const std::vector<bool> closed = surfaces_.where(
        [&](std::size_t i) { return !region.cells[i] && surfaces_.touched[i] == 0; });
    const Components parts = connected_components(surfaces_.grid, closed);
    const auto is_free = [&](std::size_t i) {
      if (nesting_.excludes(i, region.level)) return false;
      return !closed[i] || parts.sizes[parts.labels[i]] < min_blocked_cells;
    };
    return {surfaces_.grid, CellRuns::where(surfaces_.grid, is_free), region.cells[0]};
  }

 private:
  bool is_collision() const { return request_.surfaces == Surfaces::collision; }

  // Bounds much larger than the surfaces suggest that the user wants the space around an object.
  bool has_wide_bounds() const { return bounds_.volume() > 2 * raster_.extent.volume(); }

  double fraction_of_bounds(double cells) const {
    return cells * surfaces_.cell_volume() / bounds_.volume();
  }

  const SurfaceCells<Dim>& surfaces_at(Level level) const {
    return level.depth == 0 ? raster_.with_floor_plane : surfaces_;
  }

  Cavities<Dim> cavities_at(Level level) const {
    const SurfaceCells<Dim>& walls = surfaces_at(level);
    return {walls, walls.where([&](std::size_t i) {
              return walls.touched[i] == 0 && nesting_.is_at(i, level);
            })};
  }

  // Dilation closes the gaps between a cloud's points, so it can seal more cavities.
  Cavities<Dim> cavities_of_dilated_walls(const Enclosure<Dim>& enclosure) const {
    return {{surfaces_.grid, enclosure.walls},
            surfaces_.where([&](std::size_t i) { return enclosure.walls[i] == 0; })};
  }

  // The cavities outside all shells, after the holes in their walls are closed.
  Cavities<Dim> enclosed_cavities(const Enclosure<Dim>& enclosure) const {
    const std::vector<bool> enclosed = enclosure.enclosed_cells(surfaces_, raster_.is_cloud);
    return {surfaces_,
            surfaces_.where([&](std::size_t i) { return enclosed[i] && nesting_.is_at(i, {}); })};
  }

  std::vector<bool> cells_of(const Cavities<Dim>& cavities, const std::vector<bool>& chosen) const {
    return surfaces_.where([&](std::size_t i) { return cavities.is_in(i, chosen); });
  }

  // Like `cells_of`, for `cavities_at({})`. Includes the floor plane's cells, which stay free like
  // all surface cells.
  std::vector<bool> cells_with_floor(const Cavities<Dim>& cavities,
                                     const std::vector<bool>& chosen) const {
    return surfaces_.where([&](std::size_t i) {
      return cavities.is_in(i, chosen) || raster_.with_floor_plane.touched[i] != 0;
    });
  }

  std::vector<bool> with_seed(const Cavities<Dim>& cavities, std::vector<bool> chosen) const {
    if (seed_ && cavities.at(*seed_) >= 0) chosen[cavities.at(*seed_)] = true;
    return chosen;
  }

  Region within_shells(Level level) const {
    const Cavities<Dim> cavities = cavities_at(level);
    std::vector<bool> rooms =
        with_seed(cavities, seed_ ? std::vector<bool>(cavities.count()) : cavities.rooms());
    // If there are several cavities, one may be a solid rather than a room, which is ambiguous.
    const bool is_one_space = level.in_main && level.depth == 1 && nesting_.main_has_one_cavity;
    const bool has_several = !is_one_space && count_set(rooms) > 1;
    if (is_one_space) rooms = with_pockets(cavities, rooms);
    return {cells_of(cavities, rooms),
            level,
            {FreeSpace::inside, has_several || cavities.omits_side_room(rooms)}};
  }

  Region outside(const Cavities<Dim>& cavities, bool frees_pockets) const {
    std::vector<bool> chosen(cavities.count());
    chosen[0] = true;
    if (frees_pockets) chosen = with_pockets(cavities, chosen);
    // The choice is ambiguous if a sealed space is nearly as large as the outside.
    auto sealed = static_cast<std::size_t>(std::ranges::count(nesting_.sides, Nesting::inside));
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (!chosen[i]) sealed = std::max(sealed, cavities.size(i));
    }
    return {cells_with_floor(cavities, chosen),
            {},
            {FreeSpace::outside, fraction_of_bounds(static_cast<double>(sealed)) > 0.4}};
  }

  Region forced_inside(const Enclosure<Dim>& enclosure) const {
    const Cavities<Dim> cavities = enclosed_cavities(enclosure);
    Region region{
        cells_of(cavities, with_seed(cavities, cavities.rooms())), {}, {FreeSpace::inside}};
    if (!seed_ && !nesting_.depths.empty()) {
      Region shells = within_shells({1, false});
      if (count_set(shells.cells) > count_set(region.cells)) return shells;
    }
    if (count_set(region.cells) > 0) return region;
    throw InputError(R"(free_space is "inside", but the surfaces enclose no room)");
  }

  // Only open surfaces can have holes from scanning. An opening between solids is a real door.
  bool may_have_holes() const {
    const auto count = [&](unsigned touch) {
      return std::ranges::count_if(surfaces_.touched,
                                   [&](unsigned bits) { return (bits & touch) != 0; });
    };
    return !is_collision() && 10 * count(by_open_surface) > count(by_solid);
  }

  // Whether the cavities that open surfaces seal are rooms or the insides of solids. Space with a
  // roof over it does not count as outdoors, since it may be another room that has holes.
  RoomDecision classify_sealed(const Cavities<Dim>& cavities, const Occlusion<Dim>& occlusion,
                               double min_cells) const {
    if constexpr (Dim == 3) {
      std::vector<bool> sealed = cavities.rooms();
      for (std::size_t i = 0; i < sealed.size(); ++i)
        sealed[i] = sealed[i] && cavities.meets_open_surface(i);
      const std::vector<bool> inside = cells_of(cavities, sealed);
      if (count_set(inside) < min_cells) return {};
      const auto is_outdoors = [&](std::size_t i) {
        return cavities.at(i) >= 0 && !inside[i] && !occlusion.has_roof(i);
      };
      return classify_shape(inside, surfaces_.where(is_outdoors), surfaces_, occlusion,
                            raster_.is_cloud);
    } else {
      return {};
    }
  }

  Region guess_side(const Cavities<Dim>& sealed, const Enclosure<Dim>& enclosure) const {
    const auto enclosed =
        may_have_holes() ? std::optional(enclosed_cavities(enclosure)) : std::nullopt;
    const Cavities<Dim>& cavities = enclosed ? *enclosed : sealed;
    const std::vector<bool> rooms = cavities.rooms();
    const RoomStatistics stats = measure_rooms(cavities, rooms, surfaces_, enclosure);
    RoomDecision decision =
        classify_interior(stats, raster_.extent.volume(), raster_.is_cloud, enclosed.has_value());
    // If the rooms nearly fill the bounds, both rules give about the same free space.
    if (fraction_of_bounds(stats.cells) > 0.75) decision.is_ambiguous = false;
    if (decision.is_room && stats.rooms > 1 && !raster_.is_cloud) decision.is_ambiguous = true;
    if (has_wide_bounds()) decision = {false, false};
    if (decision.is_room) {
      const RoomDecision shape =
          classify_sealed(raster_.is_cloud ? cavities_of_dilated_walls(enclosure) : sealed,
                          enclosure.occlusion, stats.cells / 10);
      decision = {shape.is_room, shape.is_ambiguous || (shape.is_room && decision.is_ambiguous)};
    }
    if (decision.is_room && !enclosed && sealed.omits_side_room(with_pockets(sealed, rooms)))
      decision.is_ambiguous = true;
    if (decision.is_room) {
      return {enclosed ? cells_of(cavities, rooms)
                       : cells_with_floor(sealed, with_pockets(sealed, rooms)),
              {},
              {FreeSpace::inside, decision.is_ambiguous}};
    }
    Region region = outside(sealed, /*frees_pockets=*/true);
    region.side.is_ambiguous = region.side.is_ambiguous || decision.is_ambiguous;
    return region;
  }

  Region outside_shells(const Enclosure<Dim>& enclosure) const {
    const Cavities<Dim> sealed = cavities_at({});
    if (!seed_) return guess_side(sealed, enclosure);
    const std::vector<bool> reached = with_seed(sealed, std::vector<bool>(sealed.count()));
    if (!sealed.is_outside(sealed.at(*seed_)))
      return {cells_with_floor(sealed, reached), {}, {FreeSpace::inside}};
    // The seed is connected to the outside, but it may be in a room with holes, which should still
    // be closed.
    Region region = guess_side(sealed, enclosure);
    if (!region.cells[*seed_]) return outside(sealed, /*frees_pockets=*/true);
    const std::vector<bool> possible = with_pockets(sealed, reached);
    for (std::size_t i = 0; i < region.cells.size(); ++i) {
      if (sealed.at(i) >= 0 && !possible[sealed.at(i)]) region.cells[i] = false;
    }
    return region;
  }

  Box<Dim> bounds_;
  const FreeSideRequest<Dim>& request_;
  RasterizedMap<Dim> raster_;
  const SurfaceCells<Dim>& surfaces_ = raster_.surfaces;
  const Nesting& nesting_ = raster_.nesting;
  const std::optional<std::size_t>& seed_ = raster_.seed;
};

}  // namespace

template <int Dim>
FreeSide mark_free_side(Map<Dim>& map, const FreeSideRequest<Dim>& request) {
  map.mask.reset();
  if (request.rule == FreeSpace::everywhere) return {request.rule};
  const SideFinder<Dim> finder(map, request);
  const Region region = finder.find();
  map.mask = finder.mask_of(region);
  const bool was_a_guess = request.rule == FreeSpace::automatic && !request.free_point;
  return {region.side.rule, region.side.is_ambiguous && was_a_guess};
}

template FreeSide mark_free_side(Map<2>&, const FreeSideRequest<2>&);
template FreeSide mark_free_side(Map<3>&, const FreeSideRequest<3>&);

}  // namespace bubblecover::detail
