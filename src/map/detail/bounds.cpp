#include "bubblecover/map/detail/bounds.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/outliers.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover::detail {
namespace {

// Outside this range, squared lengths lose all precision. No real map in metres comes close.
constexpr double max_coordinate = 1e12;
constexpr double min_side = 1e-12;

// The box of the option `key`. With `slice` it may be 2D, and then keeps the map's range of z.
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

}  // namespace

template <int Dim>
void check_magnitude(const Box<Dim>& box) {
  if (norm(box.min) <= max_coordinate && norm(box.max) <= max_coordinate) return;
  throw InputError(fmt::format("the map reaches beyond {:g} m from the origin", max_coordinate));
}

template <int Dim>
void crop_map(Map<Dim>& map, const ReadOptions& options, Surfaces surfaces) {
  const Box<Dim> box = box_option(*options.crop, "crop", map, options);
  const auto misses = [&](const Box<Dim>& other) { return are_disjoint(box, other); };
  const bool had_points = !map.points.empty();
  std::erase_if(map.points, [&](const Point<Dim>& point) { return misses({point, point}); });
  if constexpr (Dim == 3) {
    if (surfaces == Surfaces::splats)
      std::erase_if(map.ellipsoids, [&](const Ellipsoid& each) {
        return misses(box_around({each.pose, each.radii}));
      });
    if (const auto inliers = map.facets.empty() ? std::nullopt : box_without_outliers(map)) {
      const auto is_outlier = [&](const Box<3>& each) {
        return misses(each) && are_disjoint(each, *inliers);
      };
      std::erase_if(map.facets,
                    [&](const Facet<3>& each) { return is_outlier(facet_box<3>(each)); });
    }
  }
  if (misses(map.bounds) || (had_points && map.points.empty()) ||
      (surfaces == Surfaces::splats && map.ellipsoids.empty())) {
    throw InputError(fmt::format("crop leaves nothing of the map, which spans {} to {}",
                                 format_position(map.bounds.min), format_position(map.bounds.max)));
  }
  map.bounds = map.bounds.intersection(box);
  if (had_points && !map.mask) map.bounds = surface_extent(map);
  if (!map.facets.empty() && !map.outlined && surfaces == Surfaces::sampled)
    map.bounds = map.bounds.intersection(surface_extent(map));
}

template <int Dim>
void finalize_bounds(Map<Dim>& map, const ReadOptions& options) {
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

void fit_bounds_to_planes(const std::vector<HalfSpace>& half_spaces, Box<3>& bounds,
                          std::vector<std::string>& warnings) {
  const Box<3> shapes = bounds;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> low;
    std::vector<double> high;
    for (const auto& [point, normal] : half_spaces) {
      if (is_along_axis(normal, axis)) (normal[axis] > 0 ? low : high).push_back(point[axis]);
    }
    if (!low.empty()) bounds.min[axis] = std::ranges::max(low);
    if (!high.empty()) bounds.max[axis] = std::ranges::min(high);
    const double remaining = bounds.intersection(shapes).size()[axis];
    if (remaining >= 0.75 * shapes.size()[axis]) continue;
    const bool is_low = bounds.min[axis] > shapes.min[axis];
    const std::string message = fmt::format(
        "a plane is endless and solid behind, whatever its size, so that at {} = {} hides {} of "
        "the world",
        "xyz"[axis], format_coordinate(is_low ? bounds.min[axis] : bounds.max[axis]),
        remaining > 0 ? "much" : "all");
    if (remaining <= 0) throw InputError(message + "; remove its <collision>");
    warnings.push_back(message);
  }
}

void add_half_spaces(const std::vector<HalfSpace>& half_spaces, Map<3>& map) {
  const Point<3> center = 0.5 * (map.bounds.min + map.bounds.max);
  const double diagonal = norm(map.bounds.size());
  for (const HalfSpace& each : half_spaces) {
    double lowest = 0;
    for (int corner = 0; corner < 8; ++corner)
      lowest = std::min(lowest, each.height_of(map.bounds.corner(corner)));
    if (lowest > -1e-12 * diagonal) continue;
    const Point<3> middle = center - (each.height_of(center) - lowest) * each.normal;
    map.tilted_blocks.push_back(
        {{rotation_onto(each.normal).axes, middle}, {diagonal, diagonal, -lowest}});
  }
}

template void check_magnitude(const Box<2>&);
template void crop_map(Map<2>&, const ReadOptions&, Surfaces);
template void finalize_bounds(Map<2>&, const ReadOptions&);
template void check_magnitude(const Box<3>&);
template void crop_map(Map<3>&, const ReadOptions&, Surfaces);
template void finalize_bounds(Map<3>&, const ReadOptions&);

}  // namespace bubblecover::detail
