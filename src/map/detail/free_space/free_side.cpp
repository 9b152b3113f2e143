#include "bubblecover/map/detail/free_space/free_side.hpp"

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/map/detail/free_space/free_level.hpp"
#include "bubblecover/map/detail/free_space/free_point.hpp"
#include "bubblecover/map/detail/free_space/rooms.hpp"

namespace bubblecover::detail {
namespace {

// A real scan with holes in its walls and ceiling reaches 0.87; a wood of sparse trees 0.7.
constexpr double least_enclosure = 0.8;
// Away from its surfaces a sparse scan of a room reaches 0.79, and the corner of a table and a wall
// 0.64.
constexpr double least_core_enclosure = 0.7;
constexpr double least_surface_share = 0.7;
// Smaller pockets are gaps in clutter. Blocking them would only distort the distance.
constexpr std::size_t least_blocked_cells = 64;

// One answer to what is free.
struct Region {
  std::vector<bool> cells;
  Level level;
  FreeSide side;

  double size() const { return static_cast<double>(std::count(cells.begin(), cells.end(), true)); }
};

template <int Dim>
class SideFinder {
 public:
  SideFinder(const Map<Dim>& map, const FreeSideRequest<Dim>& request)
      : map_(map), request_(request), extent_(shape_extent(map)) {
    if constexpr (Dim == 3) {
      if (request.surfaces == Surfaces::splats) extent_ = splat_extent(map);
    }
    draw_and_nest();
  }

  Region find() {
    if (request_.rule == FreeSpace::outside) return outside(/*frees_pockets=*/false);
    const Enclosure<Dim> enclosure(surfaces_, is_cloud());
    if (seed_ && !nesting_.is_at(*seed_, {})) return within_shells({nesting_.depths[*seed_], true});
    LevelChoice shells;
    if constexpr (Dim == 3) {
      if (!seed_ && !nesting_.depths.empty() && !has_wide_bounds()) {
        shells = choose_free_level(nesting_, surfaces_, enclosure.views, extent_,
                                   request_.surfaces == Surfaces::collision);
      }
    }
    Region region = shells.level.depth > 0               ? within_shells(shells.level)
                    : request_.rule == FreeSpace::inside ? forced_inside(enclosure)
                                                         : outside_shells(enclosure);
    if (seed_ && !region.cells[*seed_] && request_.rule == FreeSpace::automatic)
      region = around_seed();
    region.side.is_close = (region.side.is_close || shells.is_close) && !seed_ &&
                           request_.rule == FreeSpace::automatic;
    return region;
  }

  /// Frees the surfaces' own cells and the small pockets too, unless a shell rules them out.
  CellMask<Dim> mask_of(const Region& region) const {
    if (seed_ && !region.cells[*seed_])
      throw InputError(
          "free_point is not on the side that free_space names; give only one of them");
    const std::vector<bool> closed =
        cells_where([&](std::size_t i) { return !region.cells[i] && surfaces_.touched[i] == 0; });
    const Components parts = connected_components(surfaces_.grid, closed);
    const auto is_free = [&](std::size_t i) {
      if (nesting_.excludes(i, region.level)) return false;
      return !closed[i] || parts.sizes[parts.labels[i]] < least_blocked_cells;
    };
    return {surfaces_.grid, CellRuns::where(surfaces_.grid, is_free), region.cells[0]};
  }

 private:
  bool is_cloud() const { return map_.facets.empty() && request_.surfaces != Surfaces::collision; }

  // Bounds far beyond the surfaces ask for the space around an object.
  bool has_wide_bounds() const { return map_.bounds.volume() > 2 * extent_.volume(); }

  void draw_and_nest() {
    const double cell_size = request_.cell_size.value_or(
        std::max(finest_cell_size(extent_, request_.limits), 2 * request_.gap_radius));
    surfaces_ =
        draw_points(map_, extent_, cell_size, is_cloud() && !request_.cell_size, request_.limits);
    std::vector<Touch> touches(map_.facets.size(), by_open_surface);
    std::vector<Shell> shells;
    if constexpr (Dim == 3) {
      shells = find_shells(map_.facets);
      for (const Shell& shell : shells) {
        for (const std::uint32_t facet : shell.facets) touches[facet] = by_solid;
      }
      draw_solids(map_, request_.surfaces == Surfaces::splats ? by_open_surface : by_solid,
                  surfaces_);
      for (const HalfSpace& each : request_.half_spaces) draw_half_space(each, surfaces_);
    }
    for (std::size_t i = 0; i < touches.size(); ++i)
      draw_facet<Dim>(map_.facets[i], touches[i], surfaces_);
    if (request_.free_point) seed_ = cell_of_free_point(*request_.free_point, map_, surfaces_);
    if constexpr (Dim == 3) nesting_ = nest_shells(map_.facets, shells, seed_, surfaces_);
  }

  template <class Holds>
  std::vector<bool> cells_where(Holds holds) const {
    std::vector<bool> cells(surfaces_.touched.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (holds(i)) cells[i] = true;
    }
    return cells;
  }

  Cavities<Dim> cavities_at(Level level) const {
    return {surfaces_, cells_where([&](std::size_t i) {
              return surfaces_.touched[i] == 0 && nesting_.is_at(i, level);
            })};
  }

  // The same outside all shells, with the holes in their walls closed.
  Cavities<Dim> enclosed_cavities(const Enclosure<Dim>& enclosure) const {
    const std::vector<bool> enclosed = enclosure.enclosed_cells(surfaces_, is_cloud());
    return {surfaces_,
            cells_where([&](std::size_t i) { return enclosed[i] && nesting_.is_at(i, {}); })};
  }

  Region region_of(const Cavities<Dim>& cavities, const std::vector<bool>& chosen, Level level,
                   FreeSide side) const {
    return {cells_where([&](std::size_t i) { return cavities.is_in(i, chosen); }), level, side};
  }

  // A sealed cavity that only solids bound is as free as the space around them.
  static std::vector<bool> with_pockets(const Cavities<Dim>& cavities, std::vector<bool> chosen) {
    for (std::size_t i = 0; i < chosen.size(); ++i)
      chosen[i] = chosen[i] || (!cavities.meets_open_surface(i) && !cavities.is_outside(i));
    return chosen;
  }

  std::vector<bool> with_seed(const Cavities<Dim>& cavities, std::vector<bool> chosen) const {
    if (seed_ && cavities.at(*seed_) >= 0) chosen[cavities.at(*seed_)] = true;
    return chosen;
  }

  Region within_shells(Level level) const {
    const Cavities<Dim> cavities = cavities_at(level);
    std::vector<bool> rooms = with_seed(cavities, cavities.rooms());
    if (level.in_main && level.depth == 1 && nesting_.main_is_manifold)
      rooms = with_pockets(cavities, rooms);
    return region_of(cavities, rooms, level, {FreeSpace::inside});
  }

  Region outside(bool frees_pockets) const {
    const Cavities<Dim> cavities = cavities_at({});
    std::vector<bool> chosen(cavities.count());
    chosen[0] = true;
    if (frees_pockets) chosen = with_pockets(cavities, chosen);
    Region region = region_of(cavities, chosen, {}, {FreeSpace::outside});
    // A sealed space as large as what is left may have been meant.
    double sealed = 0;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (!chosen[i]) sealed = std::max(sealed, static_cast<double>(cavities.size(i)));
    }
    const auto in_main = static_cast<double>(std::ranges::count(nesting_.sides, Nesting::inside));
    region.side.is_close = frees_pockets && std::max(sealed, in_main) * surfaces_.cell_volume() >
                                                0.4 * map_.bounds.volume();
    return region;
  }

  Region forced_inside(const Enclosure<Dim>& enclosure) const {
    const Cavities<Dim> cavities = enclosed_cavities(enclosure);
    Region region =
        region_of(cavities, with_seed(cavities, cavities.rooms()), {}, {FreeSpace::inside});
    if (!seed_ && !nesting_.depths.empty()) {
      if (Region shells = within_shells({1, false}); shells.size() > region.size()) return shells;
    }
    if (region.size() > 0) return region;
    throw InputError(R"(free_space is "inside", but the surfaces enclose no room)");
  }

  // Solids have no holes to close: an opening between them is a door.
  bool may_have_holes() const {
    const auto count = [&](unsigned touch) {
      return std::ranges::count_if(surfaces_.touched,
                                   [&](unsigned bits) { return (bits & touch) != 0; });
    };
    return request_.surfaces != Surfaces::collision &&
           10 * count(by_open_surface) > count(by_solid);
  }

  // Cavities with much space between them are the insides of separate objects. Rays also meet a
  // scan's stray points, so a cloud needs more of it.
  bool look_like_objects(const InteriorEvidence& seen, bool spans_the_map) const {
    if (seen.rooms > 1)
      return seen.largest_is_apart || seen.between > (is_cloud() ? 1 : 0.4) * seen.cells;
    return !is_cloud() && !spans_the_map && seen.between > seen.cells;
  }

  Region outside_shells(const Enclosure<Dim>& enclosure) {
    const bool closes_holes = may_have_holes();
    const Cavities<Dim> cavities = closes_holes ? enclosed_cavities(enclosure) : cavities_at({});
    const std::vector<bool> rooms = cavities.rooms();
    const InteriorEvidence seen = weigh_rooms(cavities, rooms, surfaces_, enclosure);
    const bool spans_the_map = seen.span >= 0.5 * extent_.volume();
    if (!closes_holes && seen.rooms > 0 && spans_the_map && !has_wide_bounds() &&
        !look_like_objects(seen, true)) {
      return region_of(cavities, with_pockets(cavities, rooms), {}, {FreeSpace::inside});
    }

    const bool are_objects = look_like_objects(seen, spans_the_map);
    const auto is_interior = [&](double slack) {
      return closes_holes && !has_wide_bounds() && !are_objects &&
             seen.enclosure >= least_enclosure - slack &&
             seen.core_enclosure >= least_core_enclosure - slack &&
             seen.surface_share >= least_surface_share - 2 * slack;
    };
    constexpr double close_margin = 0.02;
    if (is_interior(0)) {
      return region_of(
          cavities, rooms, {},
          {FreeSpace::inside, !is_interior(-close_margin) || seen.between > seen.cells});
    }
    if (!seed_) stand_on_floor();
    Region region = outside(/*frees_pockets=*/true);
    region.side.is_close = region.side.is_close || is_interior(close_margin);
    return region;
  }

  // Objects are often modelled without a bottom, which the floor of the bounds then gives them.
  void stand_on_floor() {
    if constexpr (Dim == 3) {
      if (is_cloud() || map_.bounds.min[2] != extent_.min[2]) return;
      draw_half_space({extent_.min, {0, 0, 1}}, surfaces_);
    }
  }

  Region around_seed() const {
    const Cavities<Dim> cavities = cavities_at({});
    if (cavities.is_outside(cavities.at(*seed_))) return outside(/*frees_pockets=*/true);
    return region_of(cavities, with_seed(cavities, std::vector<bool>(cavities.count())), {},
                     {FreeSpace::inside});
  }

  const Map<Dim>& map_;
  const FreeSideRequest<Dim>& request_;
  Box<Dim> extent_;
  SurfaceCells<Dim> surfaces_;
  Nesting nesting_;
  /// The cell of the free point.
  std::optional<std::size_t> seed_;
};

}  // namespace

template <int Dim>
FreeSide mark_free_side(Map<Dim>& map, const FreeSideRequest<Dim>& request) {
  map.mask.reset();
  if (request.rule == FreeSpace::everywhere) return {request.rule};
  SideFinder<Dim> finder(map, request);
  const Region region = finder.find();
  map.mask = finder.mask_of(region);
  return region.side;
}

template FreeSide mark_free_side(Map<2>&, const FreeSideRequest<2>&);
template FreeSide mark_free_side(Map<3>&, const FreeSideRequest<3>&);

}  // namespace bubblecover::detail
