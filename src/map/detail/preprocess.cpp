#include "bubblecover/map/detail/preprocess.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/bounds.hpp"
#include "bubblecover/map/detail/downsample.hpp"
#include "bubblecover/map/detail/slice.hpp"
#include "bubblecover/map/detail/transform.hpp"
#include "bubblecover/map/detail/warnings.hpp"
#include "bubblecover/map/moveit/scene.hpp"

namespace bubblecover::detail {
namespace {

void flatten_horizontal_cloud(AnyMap& any) {
  const auto* cloud = std::get_if<Map<3>>(&any);
  if (!cloud || cloud->points.empty() || cloud->bounds.size()[2] > 0) return;
  Map<2> flat;
  flat.points.reserve(cloud->points.size());
  for (const Point<3>& point : cloud->points) flat.points.emplace_back(point);
  flat.bounds = surface_extent(flat);
  any = std::move(flat);
}

void apply_transform(ParsedMap& file, const ReadOptions& options) {
  const UpAxis up =
      options.up_axis == UpAxis::automatic ? format_of(file).up_axis : options.up_axis;
  const Placement<3> motion = up_axis_rotation(up).then(options.transform);
  if (file.moveit) return place_moveit_objects(file, options.scale, motion);
  if (file.surfaces == Surfaces::sampled) {
    std::visit(
        [&](auto& map) {
          transform_map(map, options.scale, motion);
          check_magnitude(map.bounds);
        },
        file.map);
    return flatten_horizontal_cloud(file.map);
  }
  auto& map = std::get<Map<3>>(file.map);
  transform_shapes(map, options.scale, motion);
  for (auto& [point, normal] : file.half_spaces) {
    point = motion.apply(options.scale * point);
    normal = motion.turn(normal);
  }
  // A Gazebo world may have only a ground plane, if the options supply the bounds.
  map.bounds = file.surfaces == Surfaces::splats ? splat_extent(map) : shape_extent(map);
  if (map.facets.empty() && count_solids(map) == 0) map.bounds = {};
  check_magnitude(map.bounds);
  if (!options.bounds) fit_bounds_to_planes(file.half_spaces, map.bounds, file.warnings);
}

// With `slice`, a 2D `free_point` is placed at the middle height of the band.
template <int Dim>
std::optional<Point<Dim>> free_point_in(const Map<Dim>& map, const ReadOptions& options) {
  const std::vector<double>& given = options.free_point;
  if (given.empty()) return std::nullopt;
  Point<Dim> point(given);
  if (Dim == 3 && options.slice && given.size() == 2) {
    point[Dim - 1] = (std::max(options.slice->low, map.bounds.min[Dim - 1]) +
                      std::min(options.slice->high, map.bounds.max[Dim - 1])) /
                     2;
  } else if (given.size() != Dim) {
    throw InputError(
        fmt::format("the map is {}D, but free_point has {} coordinates", Dim, given.size()));
  }
  if (map.bounds.depth(point) > 0) return point;
  throw InputError(fmt::format("free_point {} is not within the bounds, which span {} to {}",
                               format_position(given), format_position(map.bounds.min),
                               format_position(map.bounds.max)));
}

template <int Dim>
void decide_free_space(Map<Dim>& map, ParsedMap& file, const ReadOptions& options) {
  const std::optional<Point<Dim>> free_point = free_point_in(map, options);
  if (!file.free_space.empty()) {
    if (!free_point || !map.mask || map.mask->is_free(*free_point)) return;
    throw InputError(fmt::format(
        "free_point {} is not in free space, which is {}{}", format_position(options.free_point),
        file.free_space,
        options.unknown == Unknown::blocked && (file.unknown_cells > 0 || !map.is_grid())
            ? R"(; if it lies in unknown space, set ingest.unknown to "free")"
            : ""));
  }
  // Primitive solids have a known inside, so only meshes need their free side to be inferred.
  if (file.surfaces == Surfaces::collision && map.facets.empty() &&
      (options.free_space == FreeSpace::automatic || count_solids(map) == 0)) {
    file.free_space = "the bounds, less the obstacles";
    return;
  }
  const FreeSide side =
      mark_free_side<Dim>(map, {options.free_space, options.cell_size, options.limits,
                                file.surfaces, free_point, file.half_spaces});
  file.free_space = describe(side.rule);
  if (!side.is_ambiguous) return;
  file.warnings.push_back(fmt::format(
      "it is a close call which side of the surfaces is free; it is taken to be {}, and "
      "ingest.free_point or ingest.free_space settles it",
      file.free_space));
}

template <int Dim>
void finish_map(Map<Dim>& map, ParsedMap& file, const ReadOptions& options) {
  if (options.crop) crop_map(map, options, file.surfaces);
  if (options.voxel_size) voxel_downsample(map, *options.voxel_size);
  finalize_bounds(map, options);
  warn_about_extent(file, options);
  decide_free_space(map, file, options);
  if constexpr (Dim == 3) add_half_spaces(file.half_spaces, map);
}

}  // namespace

void preprocess_map(ParsedMap& file, const ReadOptions& options) {
  warn_about_precision(file, options);
  apply_transform(file, options);
  if (options.slice && file.map.index() == 0)
    throw InputError("slice needs a 3D map, but this one is 2D");
  std::visit([&](auto& map) { finish_map(map, file, options); }, file.map);
  if (options.slice) {
    file.map = slice_map(std::get<Map<3>>(file.map), *options.slice, file.warnings);
    file.unknown_cells = 0;
  }
  warn_about_result(file, options);
}

}  // namespace bubblecover::detail
