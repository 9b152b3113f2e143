#include "bubblecover/map/detail/shaping.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bubblecover/map/detail/doubts.hpp"
#include "bubblecover/map/detail/slice.hpp"
#include "bubblecover/map/detail/thin.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover::detail {
namespace {

// Squares of numbers beyond these lose all precision, and no map in metres comes near.
constexpr double max_coordinate = 1e12;
constexpr double min_side = 1e-12;

template <int Dim>
void check_magnitude(const Box<Dim>& box) {
  if (norm(box.min) <= max_coordinate && norm(box.max) <= max_coordinate) return;
  throw InputError(fmt::format("the map reaches beyond {:g} m from the origin", max_coordinate));
}

// With a slice, two coordinates leave the heights as they are.
template <int Dim>
Box<Dim> box_option(const Box<any_dimension>& given, std::string_view key, const Map<Dim>& map,
                    const ReadOptions& options) {
  if (given.dimension() != Dim && !(options.slice && given.dimension() == 2)) {
    throw InputError(
        fmt::format("the map is {}D, but {} has {} coordinates", Dim, key, given.dimension()));
  }
  Box<Dim> box = map.bounds;
  for (int axis = 0; axis < given.dimension(); ++axis) {
    box.min[axis] = given.min[axis];
    box.max[axis] = given.max[axis];
  }
  return box;
}

void flatten_level_cloud(AnyMap& any) {
  const auto* cloud = std::get_if<Map<3>>(&any);
  if (!cloud || cloud->points.empty() || cloud->bounds.size()[2] > 0) return;
  Map<2> flat;
  flat.points.reserve(cloud->points.size());
  for (const Point<3>& point : cloud->points) flat.points.emplace_back(point);
  flat.bounds = surface_extent(flat);
  any = std::move(flat);
}

// Faces stay: a solid that lost some would no longer be closed, and its inside would be free.
template <int Dim>
void crop_map(Map<Dim>& map, const Box<Dim>& box) {
  const auto misses = [&](const Box<Dim>& other) {
    return std::ranges::min(box.intersection(other).size()) < 0;
  };
  const bool had_points = !map.points.empty();
  std::erase_if(map.points, [&](const Point<Dim>& point) { return misses({point, point}); });
  if (misses(map.bounds) || (had_points && map.points.empty())) {
    throw InputError(fmt::format("crop leaves nothing of the map, which spans ({:g}) to ({:g})",
                                 fmt::join(map.bounds.min, ", "), fmt::join(map.bounds.max, ", ")));
  }
  map.bounds = had_points && !map.mask ? surface_extent(map) : map.bounds.intersection(box);
}

template <int Dim>
void settle_bounds(Map<Dim>& map, const ReadOptions& options) {
  if (options.bounds) map.bounds = box_option(*options.bounds, "bounds", map, options);
  check_magnitude(map.bounds);
  if (map.mask && !map.mask->free_beyond) {
    if (map.bounds.intersection(map.mask->extent()).volume() == 0 && options.bounds) {
      throw InputError("bounds lies wholly outside the map");
    }
  }
  if (std::ranges::min(map.bounds.size()) > min_side) return;
  throw InputError(fmt::format(
      "the map measures {:g} m and leaves no room to move; give the ingest option bounds",
      fmt::join(map.bounds.size(), " x ")));
}

template <int Dim>
void finish_map(Map<Dim>& map, MapFile& file, const ReadOptions& options) {
  if (options.crop) crop_map(map, box_option(*options.crop, "crop", map, options));
  if (options.voxel_size) thin_points(map, *options.voxel_size);
  settle_bounds(map, options);
  if (!file.free_space.empty()) return;
  file.free_space =
      describe(mark_free_space(map, options.free_space, options.cell_size, options.limits));
}

}  // namespace

void shape_map(MapFile& file, const Format& format, const ReadOptions& options) {
  const auto on_map = [&](auto work) { std::visit(work, file.map); };
  const UpAxis up = options.up_axis == UpAxis::automatic ? format.up_axis : options.up_axis;
  on_map([&](auto& map) {
    transform_map(map, options.scale, turning_up(up).then(options.transform));
    check_magnitude(map.bounds);
  });
  flatten_level_cloud(file.map);
  if (options.slice && file.map.index() == 0)
    throw InputError("slice needs a 3D map, but this one is 2D");
  on_map([&](auto& map) { finish_map(map, file, options); });
  if (options.slice) {
    file.map = slice_map(std::get<Map<3>>(file.map), *options.slice, file.warnings);
    file.unknown_cells = 0;
  }
  add_doubts(file, format, options);
}

}  // namespace bubblecover::detail
