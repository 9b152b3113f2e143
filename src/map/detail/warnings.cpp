#include "bubblecover/map/detail/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/outliers.hpp"
#include "bubblecover/map/detail/point_spacing.hpp"
#include "bubblecover/map/detail/transform.hpp"

namespace bubblecover {
namespace detail {
namespace {

using Warnings = std::vector<std::string>;

// Detects coordinates that were rounded to float before being saved as text or double. `step` is
// the float spacing at the largest one. All must be multiples of half of it, and some must use the
// last bit, which rules out coordinates that are simply round numbers.
template <int Dim>
bool was_rounded_to_float(const Map<Dim>& map, int axis, double step) {
  std::size_t multiples = 0;
  std::size_t odd = 0;
  const auto fits = [&](const Point<Dim>& point) {
    ++multiples;
    if (std::fmod(point[axis], 2 * step) != 0) ++odd;
    return std::fmod(point[axis], step / 2) == 0;
  };
  return std::ranges::all_of(map.points, fits) &&
         std::ranges::all_of(map.facets,
                             [&](const auto& facet) { return std::ranges::all_of(facet, fits); }) &&
         multiples >= 100 && odd > 0;
}

void warn_about_size(double width, Units units, Warnings& warnings) {
  const auto warn = [&](std::string_view guess) {
    warnings.push_back(fmt::format("the map is {:.4g} m wide; {}", width, guess));
  };
  if (units == Units::cells) return;
  if (width > 2000 && units != Units::surveyed) {
    warn("it is probably in millimetres, for which set scale to 0.001");
  } else if (width > 200 && units == Units::unstated) {
    warn("if it is in centimetres or inches, set scale to 0.01 or 0.0254");
  } else if (width < 0.3) {
    warn("if it is not in metres, set scale");
  }
}

// A building is usually smallest along the vertical, so the thinnest axis hints at which is up.
void warn_about_up_axis(const Point<3>& size, ParsedMap& file, const ReadOptions& options) {
  const Format& format = format_of(file);
  if (options.up_axis != UpAxis::automatic || !is_along_axis(options.transform.axes[2], 2) ||
      format.units == Units::cells || format.name == "scene" || format.name == "sdf" ||
      file.moveit || size[2] <= 4) {
    return;
  }
  // In the axes that the map had before `transform` turned it about z.
  const bool is_swapped =
      std::abs(options.transform.axes[0][1]) > std::abs(options.transform.axes[0][0]);
  const double x = size[is_swapped ? 1 : 0];
  const double y = size[is_swapped ? 0 : 1];
  const UpAxis assumed =
      file.stated_up_axis == UpAxis::automatic ? format.up_axis : file.stated_up_axis;
  if (1.25 * y < std::min(x, size[2])) {
    file.warnings.emplace_back(
        assumed == UpAxis::z
            ? R"(the map is thinnest along y; if y is up, set up_axis to "y")"
            : R"(the map is thinnest along y, which is the file's z; if that is up, set up_axis to "z")");
  } else if (2 * x < std::min(y, size[2]) && assumed != UpAxis::x) {
    file.warnings.emplace_back(R"(the map is thinnest along x; if x is up, set up_axis to "x")");
  }
}

// A `crop` option to paste into a config: the box, rounded outwards by up to 2% of its size.
template <int Dim>
std::string crop_around(const Box<Dim>& box) {
  double step = 1e-3;
  while (1000 * step < std::ranges::max(box.size())) step *= 10;
  std::string low;
  std::string high;
  for (int axis = 0; axis < Dim; ++axis) {
    low +=
        (axis == 0 ? "" : ", ") + format_coordinate(step * (std::floor(box.min[axis] / step) - 1));
    high +=
        (axis == 0 ? "" : ", ") + format_coordinate(step * (std::ceil(box.max[axis] / step) + 1));
  }
  return fmt::format(R"({{"min": [{}], "max": [{}]}})", low, high);
}

void warn_about_unused_options(ParsedMap& file, const ReadOptions& options) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> formats) {
    return std::ranges::count(formats, file.format) > 0;
  };
  const auto warn_if_unused = [&](bool is_set, std::string_view option, bool applies) {
    if (is_set && !applies)
      file.warnings.push_back(
          fmt::format("{} has no effect on the format {}", option, file.format));
  };
  if ((options.cell_size || options.free_space != FreeSpace::automatic) &&
      is_one_of({"scene", "moveit", "house_expo", "ros", "movingai", "movingai_3d", "octomap"})) {
    file.warnings.push_back(
        fmt::format("cell_size and free_space have no effect on the format {}", file.format));
  }
  if (!options.array.origin.empty() && !is_one_of({"npy", "hdf5"}))
    file.warnings.emplace_back("origin is for arrays; transform moves any map");
  if (options.unknown == Unknown::free &&
      (format_of(file).units == Units::unstated || is_one_of({"las", "sdf"})))
    file.warnings.emplace_back("unknown has no effect on a mesh or a cloud; see free_space");
  warn_if_unused(options.fov_degrees.has_value(), "fov_degrees", file.format == "carmen");
  warn_if_unused(options.apply_viewpoint, "apply_viewpoint", file.format == "pcd");
  warn_if_unused(!options.model_paths.empty(), "model_paths", is_one_of({"sdf", "moveit"}));
  warn_if_unused(options.splats.min_opacity != SplatOptions().min_opacity, "min_opacity",
                 file.format == "splat");
  warn_if_unused(options.splats.extent != SplatOptions().extent, "splat_extent",
                 file.format == "splat");
}

}  // namespace

void warn_about_precision(ParsedMap& file, const ReadOptions& options) {
  const auto check = [&]<int Dim>(const Map<Dim>& map) {
    double coarsest = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      const double largest =
          std::max(std::abs(map.bounds.min[axis]), std::abs(map.bounds.max[axis]));
      if (!std::isnormal(largest)) continue;
      const double step = std::ldexp(1.0, std::ilogb(largest) - 23);
      const bool is_coarse =
          step * options.scale > 0.01 || step > 1e-4 * std::ranges::max(map.bounds.size());
      if (is_coarse && (file.is_single_precision || was_rounded_to_float(map, axis, step)))
        coarsest = std::max(coarsest, step * options.scale);
    }
    if (coarsest == 0) return;
    file.warnings.push_back(fmt::format(
        "the coordinates are in single precision, which steps by {:.3g} m so far from the origin "
        "and can open gaps in the walls; export the map in double precision, or nearer the origin",
        coarsest));
  };
  std::visit(check, file.map);
}

void warn_about_extent(ParsedMap& file, const ReadOptions& options) {
  const auto check = [&]<int Dim>(const Map<Dim>& map) {
    Box<Dim> box = map.bounds;
    const bool has_own_bounds =
        options.bounds || file.format == "scene" || file.moveit || map.outlined;
    const auto inliers = has_own_bounds ? std::nullopt : box_without_outliers(map);
    if (inliers && std::ranges::max(box.size()) > 3 * std::ranges::max(inliers->size())) {
      file.warnings.push_back(fmt::format(
          "a few strays make the map {} m wide, though nearly all of it lies within {} m; to drop "
          "them, set ingest.crop to {}",
          format_coordinate(std::ranges::max(box.size())),
          format_coordinate(std::ranges::max(inliers->size())), crop_around(*inliers)));
      box = *inliers;
    }
    const Point<Dim> size = box.size();
    warn_about_size(options.slice ? std::max(size[0], size[1]) : std::ranges::max(size),
                    format_of(file).units, file.warnings);
    if constexpr (Dim == 3) warn_about_up_axis(size, file, options);
  };
  std::visit(check, file.map);
}

void warn_about_result(ParsedMap& file, const ReadOptions& options) {
  const auto check = [&](const auto& map) {
    const std::size_t free = map.mask ? map.mask->free.count() : 1;
    if (free == 0) {
      file.warnings.emplace_back(
          file.unknown_cells == 0
              ? "no cell of the map is free"
              : R"(no cell of the map is free; if its unknown cells are, set ingest.unknown to "free")");
    }
    if (map.is_grid() && count_solids(map) == 0 && free == map.mask->grid.cells())
      file.warnings.emplace_back("no cell of the map is blocked");
    if (options.voxel_size && map.points.empty())
      file.warnings.emplace_back("voxel_size has no effect, since the map has no points");
    if (options.min_range > 0 && map.points.empty())
      file.warnings.emplace_back("min_range has no effect, since the map has no points");
  };
  std::visit(check, file.map);
  warn_about_unused_options(file, options);
}

}  // namespace detail

std::vector<std::string> warnings_for_robot(const MapFile& file, double robot_radius) {
  std::vector<std::string> warnings;
  const auto check_gaps = [&]<int Dim>(const Map<Dim>& map) {
    if constexpr (Dim == 3) {
      if (const double gap = file.format == "splat" ? detail::splat_gap(map) : 0;
          gap > 2 * robot_radius) {
        warnings.push_back(
            fmt::format("the gaps between the splats are about {:.2g} m wide, so a robot of radius "
                        "{} m can pass "
                        "through walls; raise ingest.splat_extent or robot_radius",
                        gap, robot_radius));
      }
    }
    // Gaps do not matter in laser scans, since the unseen space behind the returns is blocked. Very
    // few points are separate obstacles rather than samples of a surface.
    const bool is_scanned = map.mask && (file.format == "carmen" || file.format == "mat_scans");
    if (is_scanned || map.points.size() < 50) return;
    const double fraction =
        detail::sparse_fraction<Dim>(map.points, robot_radius + map.point_radius);
    if (fraction < 0.3) return;
    warnings.push_back(
        fmt::format("about {:.0f}% of the cloud has gaps between its points so wide that a robot "
                    "of radius {} m "
                    "can pass through walls; use a denser cloud or a larger robot_radius",
                    100 * fraction, robot_radius));
  };
  std::visit(check_gaps, file.map);
  const auto check_cells = [&](const auto& map) {
    if (!map.mask || map.facets.empty() || robot_radius == 0 ||
        map.mask->grid.cell_size <= 2 * robot_radius)
      return;
    warnings.push_back(fmt::format(
        "the cells that record free space are {:.2g} m wide, so just behind a surface there may "
        "seem to be room for a robot of radius {} m; lower ingest.cell_size",
        map.mask->grid.cell_size, robot_radius));
  };
  std::visit(check_cells, file.map);
  return warnings;
}

}  // namespace bubblecover
